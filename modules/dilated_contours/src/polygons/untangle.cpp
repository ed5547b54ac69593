// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

#include "precomp.hpp"
#include "polygons/untangle.hpp"
#include "polygons/crossings.hpp"
#include "support/bits.hpp"

namespace cv::dilated {
namespace {

constexpr size_t NO_PASS = SIZE_MAX, UNVISITED = SIZE_MAX;

//! Sorts the holes to their outer rings. A hole belongs to the same polygon as the ring that is next on its left. That
//! ring begins earlier, so its polygon is already known.
void groupHoles(std::vector<CornerRing>& rings)
{
    std::vector<Point2d> points;
    std::vector<std::int64_t> starts{0};
    for (const CornerRing& ring : rings)
    {
        for (const LoopCorner* corner = ring.begin; corner != ring.end; ++corner)
            points.emplace_back(corner->x, double(corner->y));
        points.push_back(points[size_t(starts.back())]);
        starts.push_back(std::int64_t(points.size()));
    }
    const std::vector<Neighbours> neighbours = findNeighbours({points.data(), starts.data(), rings.size()});
    std::vector<std::pair<size_t, size_t>> byOuter; // each ring's outer ring, and the ring itself
    byOuter.reserve(rings.size());
    for (size_t ring = 0; ring < rings.size(); ++ring)
    {
        const size_t outer = rings[ring].isHole() ? byOuter.at(neighbours[ring].before.value().ring).first : ring;
        byOuter.emplace_back(outer, ring);
    }
    std::sort(byOuter.begin(), byOuter.end());
    const std::vector<CornerRing> unsorted = rings;
    std::transform(byOuter.begin(), byOuter.end(), rings.begin(),
                   [&](const auto& pair) { return unsorted[pair.second]; });
}

} // namespace

void Untangler::arrange(std::vector<CornerRing>& rings)
{
    if (findTwins(rings))
        split(rings);
    if (rings.size() == 1)
        return;
    const auto beginsEarlier = [](const CornerRing& a, const CornerRing& b) { return a.first->isBefore(*b.first); };
    if (!std::is_sorted(rings.begin(), rings.end(), beginsEarlier))
        std::sort(rings.begin(), rings.end(), beginsEarlier);
    const auto holes =
        size_t(std::count_if(rings.begin(), rings.end(), [](const CornerRing& ring) { return ring.isHole(); }));
    if (holes > 0 && holes + 1 < rings.size())
        groupHoles(rings);
}

bool Untangler::findTwins(const std::vector<CornerRing>& rings)
{
    // Even the smallest piece that touches itself has more corners than this.
    constexpr size_t FEWEST_CORNERS = 8;
    size_t count = 0;
    for (const CornerRing& ring : rings)
        count += size_t(ring.endOfPinches - ring.pinches);
    if (count < 2 || (rings.size() == 1 && rings[0].size() < FEWEST_CORNERS))
        return false;

    const int bits = highestBit(count) + 3; // the table is less than a quarter full
    slots.assign(size_t(1) << bits, NO_PASS);
    passes.clear();
    bool isFound = false;
    for (size_t ring = 0; ring < rings.size(); ++ring)
    {
        for (const LoopCorner* const* pinch = rings[ring].pinches; pinch != rings[ring].endOfPinches; ++pinch)
        {
            const LoopCorner& corner = **pinch;
            const size_t pass = passes.size();
            passes.push_back({&corner, ring, pass, NO_PASS, pass, UNVISITED});
            size_t slot = size_t(scramble(packPoint(corner.x, corner.y)) >> (WORD_BITS - bits));
            while (slots[slot] != NO_PASS && !passes[slots[slot]].corner->isAt(corner))
                slot = (slot + 1) & (slots.size() - 1);
            if (slots[slot] == NO_PASS)
            {
                slots[slot] = pass;
            }
            else if (Pass& other = passes[slots[slot]]; other.twin == slots[slot])
            {
                std::swap(other.twin, passes[pass].twin);
                isFound = true;
            }
        }
    }
    return isFound;
}

//! Replaces the rings that have twin passes by those that untangling them gives.
void Untangler::split(std::vector<CornerRing>& rings)
{
    turnLeftAtPinches(rings);
    size_t cornerCount = 0;
    for (const CornerRing& ring : rings)
        cornerCount += ring.size();
    untangled.clear(cornerCount);
    for (size_t start = 0; start < passes.size(); ++start)
    {
        if (passes[start].twin != start && passes[start].indexInPath == UNVISITED)
            followLoop(rings, start);
    }

    for (size_t pass = 0; pass < passes.size(); ++pass)
    {
        if (passes[pass].twin != pass)
            rings[passes[pass].ring].begin = nullptr;
    }
    rings.erase(std::remove_if(rings.begin(), rings.end(), [](const CornerRing& ring) { return !ring.begin; }),
                rings.end());
    rings.insert(rings.end(), untangled.rings.begin(), untangled.rings.end());
}

//! Sets `following` and `leavesAs` of the passes that have twins. Twins that turn right exchange their legs.
void Untangler::turnLeftAtPinches(const std::vector<CornerRing>& rings)
{
    size_t last = NO_PASS;
    for (size_t index = 0; index < passes.size(); ++index)
    {
        Pass& pass = passes[index];
        if (pass.twin == index)
            continue;
        // The passes of a ring form a circle, into which each is put after the last.
        const bool isFirst = last == NO_PASS || passes[last].ring != pass.ring;
        pass.following = isFirst ? index : std::exchange(passes[last].following, index);
        last = index;

        const CornerRing& ring = rings[pass.ring];
        const Point in = ring.before(pass.corner)->headingTo(*pass.corner);
        const Point out = pass.corner->headingTo(*ring.after(pass.corner));
        if (pass.twin > index && in.cross(out) > 0)
            std::swap(pass.leavesAs, passes[pass.twin].leavesAs);
    }
}

//! Goes once around a loop from pass to pass. Its touches with itself are nested like brackets, since it does not cross
//! itself, so the path since the twin is always a closed ring.
void Untangler::followLoop(const std::vector<CornerRing>& rings, size_t start)
{
    path.clear();
    for (size_t index = start; passes[index].indexInPath == UNVISITED; index = passes[passes[index].leavesAs].following)
    {
        const size_t twin = passes[index].twin, twinInPath = passes[twin].indexInPath;
        if (twinInPath < path.size() && path[twinInPath] == twin)
            cutOffRing(rings, twinInPath);
        passes[index].indexInPath = path.size();
        path.push_back(index);
    }
    cutOffRing(rings, 0);
}

void Untangler::cutOffRing(const std::vector<CornerRing>& rings, size_t firstInPath)
{
    const Pass& lastExit = passes[passes[path.back()].leavesAs];
    untangled.addRing(*rings[lastExit.ring].before(passes[lastExit.following].corner), [&](const auto& add) {
        for (size_t index = firstInPath; index < path.size(); ++index)
        {
            const Pass& exit = passes[passes[path[index]].leavesAs];
            const CornerRing ring = rings[exit.ring];
            const LoopCorner *corner = exit.corner, *const end = passes[exit.following].corner;
            do
                add(*corner);
            while ((corner = ring.after(corner)) != end);
        }
    });
    path.resize(firstInPath);
}

} // namespace cv::dilated
