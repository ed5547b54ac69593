// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

#include "precomp.hpp"
#include "relabel/window_sieve.hpp"

#include <functional>
#include <numeric>

namespace cv::dilated {
namespace {

std::uint64_t turnOf(std::uint32_t area, RunIndex piece)
{
    return std::uint64_t(area) << 32 | piece;
}

} // namespace

void WindowSieve::apply(const Window& window, std::int64_t minArea, int connectivity)
{
    const ImageView& labels = window.labels;
    if (std::min(minArea, std::int64_t(labels.rows) * labels.cols) > Pieces::LARGEST_AREA)
    {
        CV_Error_(Error::StsOutOfRange, ("The limit of the sieve is %lld pixels. Use at most %u.",
                                         static_cast<long long>(minArea), Pieces::LARGEST_AREA));
    }
    limit = std::uint32_t(std::min<std::int64_t>(minArea, Pieces::LARGEST_AREA));
    hasCorners = connectivity == 8;
    pieces.find(labels, window.mask, connectivity);
    if (window.isOpenAbove)
        holdBack(0);
    if (window.isOpenBelow)
        holdBack(labels.rows - 1);
    listSmallPieces();
    if (firstTurns.empty())
        return;

    laterTurns.clear();
    for (auto next = firstTurns.begin(); next != firstTurns.end() || !laterTurns.empty();)
    {
        if (laterTurns.empty() || (next != firstTurns.end() && *next < laterTurns.front()))
        {
            takeTurn(*next++);
            continue;
        }
        std::pop_heap(laterTurns.begin(), laterTurns.end(), std::greater<>());
        const Turn turn = laterTurns.back();
        laterTurns.pop_back();
        takeTurn(turn);
    }
    withUnsignedOfSize(labels.pixelSize, [&](auto pixel) { paint<decltype(pixel)>(window); });
}

//! Makes the pieces in a row count as large.
void WindowSieve::holdBack(int y)
{
    for (RunIndex run = pieces.rowBegin(y); run != pieces.rowEnd(y); ++run)
    {
        std::uint32_t& area = pieces[pieces.pieceOf(run)].area;
        area = std::max(area, limit);
    }
}

//! A counting sort by area, which keeps the raster order.
void WindowSieve::listSmallPieces()
{
    placeOfArea.assign(1, 0);
    for (const RunIndex piece : pieces)
    {
        const std::uint32_t area = pieces[piece].area;
        if (area >= limit)
            continue;
        if (area + 1 >= placeOfArea.size())
            placeOfArea.resize(area + 2);
        ++placeOfArea[area + 1];
    }
    std::partial_sum(placeOfArea.begin(), placeOfArea.end(), placeOfArea.begin());
    firstTurns.resize(placeOfArea.back());
    for (const RunIndex piece : pieces)
    {
        const std::uint32_t area = pieces[piece].area;
        if (area < limit)
            firstTurns[placeOfArea[area]++] = turnOf(area, piece);
    }
}

void WindowSieve::takeTurn(Turn turn)
{
    auto piece = RunIndex(turn);
    const bool hasGrownSince = pieces[piece].parent != piece || turnOf(pieces[piece].area, piece) != turn;
    if (hasGrownSince)
        return;
    findBorders(piece);
    if (borders.empty())
        return;

    const Border* longest = &borders.front();
    for (const Border& border : borders)
    {
        if (border.length == longest->length ? isLarger(border.largest, longest->largest)
                                             : border.length > longest->length)
            longest = &border;
    }
    for (const RunIndex neighbour : neighbours)
    {
        // A neighbour is listed once for each contact, and is no piece of its own after the first.
        const bool isApart = neighbour != piece && pieces[neighbour].parent == neighbour;
        if (isApart && pieces[neighbour].label == longest->label)
            piece = pieces.join(piece, neighbour);
    }
    pieces[piece].label = longest->label;
    if (pieces[piece].area < limit)
    {
        laterTurns.push_back(turnOf(pieces[piece].area, piece));
        std::push_heap(laterTurns.begin(), laterTurns.end(), std::greater<>());
    }
}

void WindowSieve::findBorders(RunIndex piece)
{
    borders.clear();
    neighbours.clear();
    RunIndex run = piece;
    do
    {
        meet(piece, run - 1, 1);
        meet(piece, run + 1, 1);
        meetRow(piece, run, pieces[run].lastAbove);
        meetRow(piece, run, pieces[run].lastBelow);
        run = pieces[run].next;
    } while (run != piece);
}

//! Meets the runs of the row above or below that touch `run`, from `last` to the left. A corner has the length 0.
void WindowSieve::meetRow(RunIndex piece, RunIndex run, RunIndex last)
{
    if (last == Pieces::NONE)
        return;
    const int begin = pieces[run - 1].end;
    int end = pieces[run].end;
    if (hasCorners && pieces[last].end == end)
        meet(piece, last + 1, 0);
    RunIndex other = last;
    for (; end > begin; --other)
    {
        const int otherBegin = pieces[other - 1].end;
        meet(piece, other, end - std::max(otherBegin, begin));
        end = otherBegin;
    }
    if (hasCorners && end == begin)
        meet(piece, other, 0);
}

void WindowSieve::meet(RunIndex piece, RunIndex run, int length)
{
    const RunIndex neighbour = pieces.pieceOf(run);
    if (neighbour == piece || neighbour == Pieces::NONE)
        return;
    neighbours.push_back(neighbour);
    const std::uint64_t label = pieces[neighbour].label;
    for (Border& border : borders)
    {
        if (border.label == label)
        {
            border.length += length;
            if (isLarger(neighbour, border.largest))
                border.largest = neighbour;
            return;
        }
    }
    borders.push_back({label, length, neighbour});
}

//! Of two equal pieces, the earlier counts as larger.
bool WindowSieve::isLarger(RunIndex one, RunIndex other) const
{
    return turnOf(pieces[one].area, ~one) > turnOf(pieces[other].area, ~other);
}

template <class Pixel>
void WindowSieve::paint(const Window& window) const
{
    for (int y = 0; y < window.labels.rows; ++y)
    {
        uchar* const row = window.pixels + y * window.labels.step;
        for (RunIndex run = pieces.rowBegin(y), stop = pieces.rowEnd(y); run != stop; ++run)
        {
            const RunIndex piece = pieces.pieceOf(run);
            const auto label = Pixel(pieces[piece].label);
            const int begin = pieces[run - 1].end, end = pieces[run].end;
            if (piece == Pieces::NONE || loadPixel<Pixel>(row, begin) == label)
                continue;
            for (int x = begin; x < end; ++x)
                storePixel(row, x, label);
        }
    }
}

std::size_t WindowSieve::bytes() const
{
    return pieces.bytes() + bytesOf(placeOfArea) + bytesOf(firstTurns) + bytesOf(laterTurns) + bytesOf(borders) +
           bytesOf(neighbours);
}

} // namespace cv::dilated
