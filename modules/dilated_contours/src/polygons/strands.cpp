// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

#include "precomp.hpp"
#include "polygons/strands.hpp"
#include "trace/sort_by_label.hpp"

#include <numeric>

namespace cv::dilated {
namespace {

constexpr size_t NO_STRAND = SIZE_MAX;

//! A piece that reaches an open side: the strands of its outer loop, and its holes, which cannot reach one.
struct CutPiece
{
    std::vector<Strand> strands;
    OpenPiece rest;
};

CutPiece cutPiece(Label label, const std::vector<CornerRing>& rings, const OpenSides& sides)
{
    const auto isCut = [&sides](const LoopCorner& corner) { return sides.areReachedBy(corner.y); };
    CutPiece cut{{}, {label, {}}};
    const CornerRing& outer = rings[0];
    const auto endAt = [&sides](const LoopCorner* corner) { return Strand::End{corner->x, corner->y == sides.bottom}; };
    const LoopCorner* const start = std::find_if(outer.begin, outer.end, isCut);
    for (const LoopCorner *from = start, *to = start; to != outer.end; from = to)
    {
        to = std::find_if(from + 1, outer.end, isCut);
        std::vector<LoopCorner> between(from + 1, to);
        if (to == outer.end) // the loop goes on from its beginning
            between.insert(between.end(), outer.begin, start);
        const LoopCorner* const exit = to == outer.end ? start : to;
        if (!between.empty() || exit->y != from->y) // or else it only runs along the side
            cut.strands.push_back({endAt(from), endAt(exit), 0, {}, std::move(between)});
    }
    CornerLoops& holes = cut.rest.closed;
    holes.corners.assign(outer.end, rings.back().end);
    for (size_t hole = 1; hole < rings.size(); ++hole)
        holes.ends.push_back(size_t(rings[hole].end - outer.end));
    return cut;
}

void appendCorners(const Strand& strand, std::vector<LoopCorner>& corners)
{
    corners.insert(corners.end(), strand.reversedFront.rbegin(), strand.reversedFront.rend());
    corners.insert(corners.end(), strand.back.begin(), strand.back.end());
}

//! Makes one strand of two. The shorter is the one that is copied, so that no corner is copied more than log n times.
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

//! Adds the loops of `other`. Again the shorter list is copied.
void absorb(CornerLoops& loops, CornerLoops other)
{
    if (loops.corners.size() < other.corners.size())
        std::swap(loops, other);
    for (const size_t end : other.ends)
        loops.ends.push_back(loops.corners.size() + end);
    loops.corners.insert(loops.corners.end(), other.corners.begin(), other.corners.end());
}

//! For each strand, the one that it goes on in. The first `upperCount` are the upper ones. A strand that leaves the
//! upper strips at their bottom goes on in the one that enters the lower strips at their top, in the same column; and
//! the other way round.
std::vector<size_t> matchEnds(const std::vector<Strand>& strands, size_t upperCount, int cols)
{
    std::vector<size_t> next(strands.size(), NO_STRAND), entering(size_t(cols) + 1, NO_STRAND);
    const auto isUpper = [upperCount](size_t strand) { return strand < upperCount; };
    const auto facesOthers = [&](size_t strand, Strand::End end) { return bool(end.isAtBottom) == isUpper(strand); };
    bool isMatched = true;
    for (const bool leavesUpper : {true, false})
    {
        std::ptrdiff_t unmatched = 0;
        for (size_t strand = 0; strand < strands.size(); ++strand)
        {
            if (isUpper(strand) != leavesUpper && facesOthers(strand, strands[strand].entry))
            {
                entering.at(size_t(strands[strand].entry.x)) = strand;
                ++unmatched;
            }
        }
        for (size_t strand = 0; strand < strands.size(); ++strand)
        {
            if (isUpper(strand) == leavesUpper && facesOthers(strand, strands[strand].exit))
            {
                next[strand] = std::exchange(entering.at(size_t(strands[strand].exit.x)), NO_STRAND);
                isMatched = isMatched && next[strand] != NO_STRAND;
                --unmatched;
            }
        }
        isMatched = isMatched && unmatched == 0;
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
    // A strand that nothing leads to begins one that stays open. All that is left after those forms circles.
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
    const OpenSides sides{rows.isOpenAbove ? rows.first : NONE,
                          rows.isOpenBelow ? rows.first + request.image.rows : NONE};
    std::vector<std::unique_ptr<CutPiece>> cuts(pieces.size());
    closed.build(pieces, [&](size_t piece, PolygonBuilder& builder, PieceRings& rings) {
        if (!builder.add(pieces, piece, sides, rings))
            cuts[piece] = std::make_unique<CutPiece>(cutPiece(pieces.label(piece), rings.rings, sides));
    });

    // The order of the open pieces becomes that of their objects.
    cuts.erase(std::remove(cuts.begin(), cuts.end(), nullptr), cuts.end());
    std::vector<int> order;
    std::vector<Label> labels;
    for (const std::unique_ptr<CutPiece>& cut : cuts)
    {
        order.push_back(int(labels.size()));
        labels.push_back(cut->rest.label);
    }
    sortByLabel(order, labels, pieces.hasSignedLabels());
    Strands open;
    for (const int index : order)
    {
        CutPiece* const cut = cuts[size_t(index)].get();
        for (Strand& strand : cut->strands)
            open.strands.emplace_back(std::move(strand)).piece = open.pieces.size();
        open.pieces.push_back(std::move(cut->rest));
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

    // A piece that has no strand left is whole. The others are moved out, which leaves them without loops here.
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
        [&](size_t piece, PolygonBuilder& builder, PieceRings& rings) {
            const OpenPiece whole = std::move(all.pieces[piece]);
            if (whole.closed.ends.empty())
                return;
            rings.view(whole.closed);
            builder.add(whole.label, rings);
        });
    return open;
}

} // namespace cv::dilated
