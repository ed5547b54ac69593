// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

#include "precomp.hpp"
#include "polygons/strands.hpp"

#include <numeric>

namespace cv::dilated {
namespace {

constexpr size_t NO_STRAND = SIZE_MAX;

//! Whether a corner lies on an open side of the band.
struct IsCut
{
    std::int64_t top, bottom; //!< NONE for a side that is closed

    bool operator()(const LoopCorner& corner) const { return corner.y == top || corner.y == bottom; }
};

//! Holes cannot reach an open side, so only the first loop is cut.
void addOpenPiece(Label label, CornerLoops& loops, IsCut isCut, Strands& open)
{
    const size_t count = loops.ends[0];
    const auto endAt = [=](const LoopCorner& corner) { return Strand::End{corner.x, corner.y == isCut.bottom}; };
    const auto begin = loops.corners.begin(), end = begin + std::ptrdiff_t(count);
    std::rotate(begin, std::find_if(begin, end, isCut), end);
    for (auto from = begin, to = begin; from != end; from = to)
    {
        to = std::find_if(from + 1, end, isCut);
        const LoopCorner& exit = to == end ? *begin : *to;
        if (to != from + 1 || exit.y != from->y) // or else it only runs along the side
            open.strands.push_back({endAt(*from), endAt(exit), open.pieces.size(), {}, {from + 1, to}});
    }
    CornerLoops& holes = open.pieces.emplace_back(OpenPiece{label, {}}).closed;
    holes.corners.assign(loops.corners.begin() + std::ptrdiff_t(count), loops.corners.end());
    for (size_t loop = 1; loop < loops.ends.size(); ++loop)
        holes.ends.push_back(loops.ends[loop] - count);
}

void appendCorners(const Strand& strand, std::vector<LoopCorner>& corners)
{
    corners.insert(corners.end(), strand.reversedFront.rbegin(), strand.reversedFront.rend());
    corners.insert(corners.end(), strand.back.begin(), strand.back.end());
}

void append(Strand& strand, Strand next)
{
    if (strand.size() >= next.size())
    {
        appendCorners(next, strand.back);
        strand.exit = next.exit;
        return;
    }
    next.reversedFront.insert(next.reversedFront.end(), strand.back.rbegin(), strand.back.rend());
    next.reversedFront.insert(next.reversedFront.end(), strand.reversedFront.begin(), strand.reversedFront.end());
    next.entry = strand.entry;
    strand = std::move(next);
}

void absorb(CornerLoops& loops, CornerLoops other)
{
    if (loops.corners.size() < other.corners.size())
        std::swap(loops, other);
    for (const size_t end : other.ends)
        loops.ends.push_back(loops.corners.size() + end);
    loops.corners.insert(loops.corners.end(), other.corners.begin(), other.corners.end());
}

//! For each strand, the one that it goes on in. The first `upperCount` are the upper ones.
std::vector<size_t> matchEnds(const std::vector<Strand>& strands, size_t upperCount, int cols)
{
    std::vector<size_t> next(strands.size(), NO_STRAND), entering(size_t(cols) + 1, NO_STRAND);
    bool isMatched = true;
    for (const bool downwards : {true, false})
    {
        const size_t bounds[] = {0, upperCount, strands.size()};
        std::ptrdiff_t unmatched = 0;
        for (size_t strand = bounds[downwards]; strand < bounds[downwards + 1]; ++strand)
        {
            if (bool(strands[strand].entry.isAtBottom) != downwards)
            {
                entering.at(size_t(strands[strand].entry.x)) = strand;
                ++unmatched;
            }
        }
        for (size_t strand = bounds[!downwards]; strand < bounds[!downwards + 1]; ++strand)
        {
            if (bool(strands[strand].exit.isAtBottom) == downwards)
            {
                next[strand] = std::exchange(entering.at(size_t(strands[strand].exit.x)), NO_STRAND);
                isMatched &= next[strand] != NO_STRAND;
                --unmatched;
            }
        }
        isMatched &= unmatched == 0;
    }
    if (!isMatched)
        CV_Error(Error::StsError,
                 "A strip changed while it was traced. Pass a copy, or keep it unchanged until the call returns.");
    return next;
}

//! Moves the pieces that links connect into one of them, and points every strand at that.
void unitePieces(Strands& all, const std::vector<size_t>& next)
{
    std::vector<size_t> parents(all.pieces.size());
    std::iota(parents.begin(), parents.end(), 0);
    const auto rootOf = [&parents](size_t piece) {
        while (parents[piece] != piece)
            piece = parents[piece] = parents[parents[piece]];
        return piece;
    };
    for (size_t strand = 0; strand < next.size(); ++strand)
    {
        if (next[strand] == NO_STRAND)
            continue;
        const size_t one = rootOf(all.strands[strand].piece), other = rootOf(all.strands[next[strand]].piece);
        parents[std::max(one, other)] = std::min(one, other);
    }
    for (size_t piece = 0; piece < parents.size(); ++piece)
    {
        if (rootOf(piece) != piece)
            absorb(all.pieces[rootOf(piece)].closed, std::exchange(all.pieces[piece].closed, {}));
    }
    for (Strand& strand : all.strands)
        strand.piece = rootOf(strand.piece);
}

//! Returns the strands that stay open. The loops that close go to their pieces.
std::vector<Strand> followLinks(Strands& all, std::vector<size_t> next)
{
    std::vector<bool> isLedTo(next.size());
    for (const size_t strand : next)
    {
        if (strand != NO_STRAND)
            isLedTo[strand] = true;
    }
    std::vector<Strand> open;
    open.reserve(size_t(std::count(isLedTo.begin(), isLedTo.end(), false)));
    for (size_t first = 0; first < next.size(); ++first)
    {
        if (isLedTo[first])
            continue;
        open.push_back(std::move(all.strands[first]));
        for (size_t strand = first; (strand = std::exchange(next[strand], NO_STRAND)) != NO_STRAND;)
            append(open.back(), std::move(all.strands[strand]));
    }
    for (size_t first = 0; first < next.size(); ++first)
    {
        if (next[first] == NO_STRAND)
            continue;
        CornerLoops& loops = all.pieces[all.strands[first].piece].closed;
        for (size_t strand = first; next[strand] != NO_STRAND; strand = std::exchange(next[strand], NO_STRAND))
            appendCorners(std::exchange(all.strands[strand], {}), loops.corners);
        loops.closeLoop();
    }
    return open;
}

} // namespace

Strands traceStrands(const Request& request, const StripRows& rows, PolygonCollector& closed)
{
    const TracedPieces pieces(request, closed.style().outline, rows.first);
    const IsCut isCut{rows.isOpenAbove ? rows.first : NONE, rows.isOpenBelow ? rows.first + request.image.rows : NONE};
    std::vector<uchar> isOpen(pieces.size());
    closed.build(
        pieces.size(), [&](size_t piece) { return pieces.cornerCount(piece); },
        [&](size_t piece, PolygonBuilder& builder, CornerLoops& loops) {
            pieces.read(piece, loops);
            isOpen[piece] = std::any_of(loops.corners.data(), loops.corners.data() + loops.ends[0], isCut);
            if (!isOpen[piece])
                builder.add(pieces.label(piece), loops);
        });
    Strands open;
    CornerLoops loops;
    for (size_t piece = 0; piece < pieces.size(); ++piece)
    {
        if (!isOpen[piece])
            continue;
        pieces.read(piece, loops);
        addOpenPiece(pieces.label(piece), loops, isCut, open);
    }
    return open;
}

Strands linkStrands(Strands upper, Strands lower, int cols, PolygonCollector& closed)
{
    Strands& all = upper;
    const size_t upperCount = upper.strands.size();
    for (Strand& strand : lower.strands)
        all.strands.emplace_back(std::move(strand)).piece += upper.pieces.size();
    std::move(lower.pieces.begin(), lower.pieces.end(), std::back_inserter(all.pieces));

    std::vector<size_t> next = matchEnds(all.strands, upperCount, cols);
    unitePieces(all, next);
    Strands open{followLinks(all, std::move(next)), {}};

    std::vector<size_t> renumbered(all.pieces.size(), NO_STRAND);
    for (Strand& strand : open.strands)
    {
        if (renumbered[strand.piece] == NO_STRAND)
        {
            renumbered[strand.piece] = open.pieces.size();
            open.pieces.push_back(std::exchange(all.pieces[strand.piece], {}));
        }
        strand.piece = renumbered[strand.piece];
    }
    closed.build(
        all.pieces.size(), [&](size_t piece) { return all.pieces[piece].closed.corners.size(); },
        [&](size_t piece, PolygonBuilder& builder, CornerLoops&) {
            if (const OpenPiece whole = std::move(all.pieces[piece]); !whole.closed.ends.empty())
                builder.add(whole.label, whole.closed);
        });
    return open;
}

} // namespace cv::dilated
