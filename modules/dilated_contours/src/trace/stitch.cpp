// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

#include "precomp.hpp"
#include "trace/stitch.hpp"

namespace cv::dilated {
namespace {

//! Appends the fragments of the loop that begins with `first` to `out`, and joins them. Returns its number of vertices.
std::int64_t joinFragments(Strip* const* strip, Piece* first, int loop, const Detail& detail, const Piece**& out)
{
    std::int64_t vertices = 0;
    const auto join = [&](const Piece& previous, Piece& piece) {
        if (detail.kind != Detail::JUNCTIONS)
            piece.follow(previous.steps[previous.stepCount - 1], detail);
        vertices += piece.vertexCount;
    };

    Piece *piece = first, *firstWithSteps = nullptr;
    do
    {
        piece->loop = loop;
        if (piece->stepCount > 0)
        {
            if (firstWithSteps)
                join(*out[-1], *piece);
            else
                firstWithSteps = piece;
            *out++ = piece;
        }
        int next = piece->next;
        if (next < 0)
        {
            strip += ~next & 1 ? -1 : 1;
            next = (*strip)->entries[~next];
        }
        piece = &(*strip)->pieces[next];
    } while (piece != first);
    join(*out[-1], *firstWithSteps);
    return vertices;
}

//! No other contour lies between a loop's first edge and the line before it. So a neighbour of the other kind
//! encloses the loop, and one of the same kind is its sibling.
int findParent(const Head& head, const Strip& strip, const Loop* loops, int mode)
{
    if (head.neighbour() == NONE)
        return NONE;
    const int neighbour = strip.pieces[head.neighbour()].loop;
    const int parent = loops[neighbour].isHole == head.isHole() ? loops[neighbour].parent : neighbour;
    return mode == RETR_CCOMP && !head.isHole() ? NONE : parent;
}

} // namespace

void stitch(const std::vector<Strip*>& strips, const Options& options, const Detail& detail, Loops& result)
{
    size_t headCount = 0, pieceCount = 0, labelCount = 0;
    for (const Strip* strip : strips)
    {
        headCount += strip->headCount;
        pieceCount += strip->pieceCount;
        labelCount += strip->headLabels.size();
    }
    if (pieceCount >= INT_MAX)
    {
        CV_Error_(Error::StsOutOfRange,
                  ("The contours come in %zu pieces, more than int can index. Trace the image in parts.", pieceCount));
    }

    Loop* const loops = result.loops.allocate(headCount + 1);
    const Piece** const pieces = result.pieces.allocate(pieceCount);
    const Piece** out = pieces;
    result.labels.clear();
    result.labels.reserve(labelCount);
    int count = 0;
    for (Strip* const& strip : strips)
    {
        for (int index = 0; index < strip->headCount; ++index)
        {
            const Head head = strip->heads[index];
            Piece& first = strip->pieces[head.piece];
            if (first.loop != NONE)
                continue; // its loop began at an earlier head
            const int firstPiece = int(out - pieces);
            std::int64_t vertices = first.vertexCount;
            first.loop = count;
            if (first.next == head.piece)
                *out++ = &first;
            else
                vertices = joinFragments(&strip, &first, count, detail, out);
            if (vertices > INT_MAX)
            {
                CV_Error_(Error::StsOutOfRange, ("A contour has %lld vertices or more, and int cannot index that. %s",
                                                 static_cast<long long>(vertices), adviceForFewerVertices(options)));
            }
            const int parent = findParent(head, *strip, loops, options.mode);
            loops[count++] = {firstPiece, int(vertices), parent, head.isHole(), 1, 0};
            if (labelCount > 0)
                result.labels.push_back(strip->headLabels[index]);
        }
    }
    loops[count].firstPiece = int(out - pieces);
    result.count = count;
}

} // namespace cv::dilated
