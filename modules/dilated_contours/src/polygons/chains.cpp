// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

#include "precomp.hpp"
#include "polygons/chains.hpp"

#include <numeric>

namespace cv::dilated {
namespace {

constexpr size_t NO_CHAIN = SIZE_MAX;

//! Whether a corner lies on an open side of the band.
struct IsCut
{
    std::int64_t top, bottom; //!< NONE for a side that is closed

    bool operator()(const LoopCorner& corner) const { return corner.y == top || corner.y == bottom; }
};

//! Holes cannot reach an open side, so only the first loop is cut.
void addOpenPiece(Label label, CornerLoops& loops, IsCut isCut, Chains& open)
{
    const size_t count = loops.ends[0];
    const auto endAt = [=](const LoopCorner& corner) { return Chain::End{corner.x, corner.y == isCut.bottom}; };
    const auto begin = loops.corners.begin(), end = begin + std::ptrdiff_t(count);
    std::rotate(begin, std::find_if(begin, end, isCut), end);
    for (auto from = begin, to = begin; from != end; from = to)
    {
        to = std::find_if(from + 1, end, isCut);
        const LoopCorner& exit = to == end ? *begin : *to;
        if (to != from + 1 || exit.y != from->y) // or else it only runs along the side
            open.chains.push_back({endAt(*from), endAt(exit), open.pieces.size(), {}, {from + 1, to}});
    }
    CornerLoops& holes = open.pieces.emplace_back(OpenPiece{label, {}}).closed;
    holes.corners.assign(loops.corners.begin() + std::ptrdiff_t(count), loops.corners.end());
    for (size_t loop = 1; loop < loops.ends.size(); ++loop)
        holes.ends.push_back(loops.ends[loop] - count);
}

void appendCorners(const Chain& chain, std::vector<LoopCorner>& corners)
{
    corners.insert(corners.end(), chain.reversedFront.rbegin(), chain.reversedFront.rend());
    corners.insert(corners.end(), chain.back.begin(), chain.back.end());
}

void append(Chain& chain, Chain next)
{
    if (chain.size() >= next.size())
    {
        appendCorners(next, chain.back);
        chain.exit = next.exit;
        return;
    }
    next.reversedFront.insert(next.reversedFront.end(), chain.back.rbegin(), chain.back.rend());
    next.reversedFront.insert(next.reversedFront.end(), chain.reversedFront.begin(), chain.reversedFront.end());
    next.entry = chain.entry;
    chain = std::move(next);
}

void absorb(CornerLoops& loops, CornerLoops other)
{
    if (loops.corners.size() < other.corners.size())
        std::swap(loops, other);
    for (const size_t end : other.ends)
        loops.ends.push_back(loops.corners.size() + end);
    loops.corners.insert(loops.corners.end(), other.corners.begin(), other.corners.end());
}

//! For each chain, the one that it goes on in. The first `upperCount` are the upper ones.
std::vector<size_t> matchEnds(const std::vector<Chain>& chains, size_t upperCount, int cols)
{
    std::vector<size_t> next(chains.size(), NO_CHAIN), entering(size_t(cols) + 1, NO_CHAIN);
    bool isMatched = true;
    for (const bool downwards : {true, false})
    {
        const size_t bounds[] = {0, upperCount, chains.size()};
        std::ptrdiff_t unmatched = 0;
        for (size_t chain = bounds[downwards]; chain < bounds[downwards + 1]; ++chain)
        {
            if (bool(chains[chain].entry.isAtBottom) != downwards)
            {
                entering.at(size_t(chains[chain].entry.x)) = chain;
                ++unmatched;
            }
        }
        for (size_t chain = bounds[!downwards]; chain < bounds[!downwards + 1]; ++chain)
        {
            if (bool(chains[chain].exit.isAtBottom) == downwards)
            {
                next[chain] = std::exchange(entering.at(size_t(chains[chain].exit.x)), NO_CHAIN);
                isMatched &= next[chain] != NO_CHAIN;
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

//! Moves the pieces that links connect into one of them, and points every chain at that.
void unitePieces(Chains& all, const std::vector<size_t>& next)
{
    std::vector<size_t> parents(all.pieces.size());
    std::iota(parents.begin(), parents.end(), 0);
    const auto rootOf = [&parents](size_t piece) {
        while (parents[piece] != piece)
            piece = parents[piece] = parents[parents[piece]];
        return piece;
    };
    for (size_t chain = 0; chain < next.size(); ++chain)
    {
        if (next[chain] == NO_CHAIN)
            continue;
        const size_t one = rootOf(all.chains[chain].piece), other = rootOf(all.chains[next[chain]].piece);
        parents[std::max(one, other)] = std::min(one, other);
    }
    for (size_t piece = 0; piece < parents.size(); ++piece)
    {
        if (rootOf(piece) != piece)
            absorb(all.pieces[rootOf(piece)].closed, std::exchange(all.pieces[piece].closed, {}));
    }
    for (Chain& chain : all.chains)
        chain.piece = rootOf(chain.piece);
}

//! Returns the chains that stay open. The loops that close go to their pieces.
std::vector<Chain> followLinks(Chains& all, std::vector<size_t> next)
{
    std::vector<bool> isLedTo(next.size());
    for (const size_t chain : next)
    {
        if (chain != NO_CHAIN)
            isLedTo[chain] = true;
    }
    std::vector<Chain> open;
    open.reserve(size_t(std::count(isLedTo.begin(), isLedTo.end(), false)));
    for (size_t first = 0; first < next.size(); ++first)
    {
        if (isLedTo[first])
            continue;
        open.push_back(std::move(all.chains[first]));
        for (size_t chain = first; (chain = std::exchange(next[chain], NO_CHAIN)) != NO_CHAIN;)
            append(open.back(), std::move(all.chains[chain]));
    }
    for (size_t first = 0; first < next.size(); ++first)
    {
        if (next[first] == NO_CHAIN)
            continue;
        CornerLoops& loops = all.pieces[all.chains[first].piece].closed;
        for (size_t chain = first; next[chain] != NO_CHAIN; chain = std::exchange(next[chain], NO_CHAIN))
            appendCorners(std::exchange(all.chains[chain], {}), loops.corners);
        loops.closeLoop();
    }
    return open;
}

} // namespace

Chains traceChains(const Request& request, const BandRows& rows, PolygonCollector& closed)
{
    const TracedPieces pieces(request, closed.style().outline, {rows.first});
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
    Chains open;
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

Chains linkChains(Chains upper, Chains lower, int cols, PolygonCollector& closed)
{
    Chains& all = upper;
    const size_t upperCount = upper.chains.size();
    for (Chain& chain : lower.chains)
        all.chains.emplace_back(std::move(chain)).piece += upper.pieces.size();
    std::move(lower.pieces.begin(), lower.pieces.end(), std::back_inserter(all.pieces));

    std::vector<size_t> next = matchEnds(all.chains, upperCount, cols);
    unitePieces(all, next);
    Chains open{followLinks(all, std::move(next)), {}};

    std::vector<size_t> renumbered(all.pieces.size(), NO_CHAIN);
    for (Chain& chain : open.chains)
    {
        if (renumbered[chain.piece] == NO_CHAIN)
        {
            renumbered[chain.piece] = open.pieces.size();
            open.pieces.push_back(std::exchange(all.pieces[chain.piece], {}));
        }
        chain.piece = renumbered[chain.piece];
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
