// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

#include "precomp.hpp"
#include "trace/stitch.hpp"

namespace cv::dilated {
namespace {

//! Appends the pieces of the loop that begins with `first` to `out`; returns its number of vertices.
std::int64_t collectPieces(Strip* const* strip, Piece* first, int loop, const Piece**& out)
{
    std::int64_t vertices = 0;
    Piece* piece = first;
    do
    {
        piece->loop = loop;
        vertices += piece->vertexCount;
        *out++ = piece;
        int next = piece->next;
        if (next < 0)
        {
            strip += ~next & 1 ? -1 : 1;
            next = (*strip)->entries[~next];
        }
        piece = &(*strip)->pieces[next];
    } while (piece != first);
    return vertices;
}

//! No other contour lies between a loop's first edge and the edge before it. So a neighbour of the other kind
//! encloses the loop, and one of the same kind is its sibling.
int findParent(const Head& head, const Strip& strip, const Loop* loops, int mode)
{
    if (mode == RETR_LIST || head.neighbour == NONE)
        return NONE;
    const int neighbour = strip.pieces[head.neighbour].loop;
    const int parent = loops[neighbour].isHole == head.isHole ? loops[neighbour].parent : neighbour;
    return mode == RETR_CCOMP && !head.isHole ? NONE : parent;
}

} // namespace

void stitch(const std::vector<Strip*>& strips, int mode, Loops& result)
{
    size_t headCount = 0, pieceCount = 0, labelCount = 0;
    for (const Strip* strip : strips)
    {
        headCount += strip->heads.size();
        pieceCount += strip->pieces.size();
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
        for (const Head& head : strip->heads)
        {
            Piece& first = strip->pieces[head.piece];
            if (first.loop != NONE)
                continue; // its loop began at an earlier head
            const int firstPiece = int(out - pieces);
            const std::int64_t vertices = collectPieces(&strip, &first, count, out);
            if (vertices > INT_MAX)
            {
                CV_Error_(Error::StsOutOfRange, ("A contour has %lld vertices or more, and int cannot index that. Use "
                                                 "CHAIN_APPROX_SIMPLE, or trace the image in parts.",
                                                 static_cast<long long>(vertices)));
            }
            loops[count++] = {firstPiece, int(vertices), findParent(head, *strip, loops, mode), head.isHole, 1, 0, 0};
            if (labelCount > 0)
                result.labels.push_back(strip->headLabels[&head - strip->heads.data()]);
        }
    }
    loops[count].firstPiece = int(out - pieces);
    result.count = count;
}

} // namespace cv::dilated
