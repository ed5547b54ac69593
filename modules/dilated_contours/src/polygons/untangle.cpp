// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

#include "precomp.hpp"

#include "polygons/untangle.hpp"

#include "polygons/crossings.hpp"

namespace cv {
namespace dilated {
namespace {

constexpr size_t UNVISITED = SIZE_MAX;

//! A hole belongs to the polygon of the ring that is next on its left, which begins earlier.
void groupHoles(std::vector<Ring>& rings)
{
    std::vector<Point2d> points;
    std::vector<std::int64_t> starts{0};
    for (const Ring& ring : rings)
    {
        for (size_t i = 0; i < ring.count; ++i)
            points.emplace_back(ring.corners[i].x, double(ring.corners[i].y));
        points.push_back(points[size_t(starts.back())]);
        starts.push_back(std::int64_t(points.size()));
    }
    const std::vector<Neighbours> neighbours = findNeighbours({points.data(), starts.data(), rings.size()});
    std::vector<std::pair<size_t, size_t>> byOutline;
    byOutline.reserve(rings.size());
    for (size_t ring = 0; ring < rings.size(); ++ring)
        byOutline.emplace_back(rings[ring].isHole() ? byOutline.at(neighbours[ring].before.value().ring).first : ring,
                               ring);
    std::sort(byOutline.begin(), byOutline.end());
    const std::vector<Ring> unsorted = rings;
    std::transform(byOutline.begin(), byOutline.end(), rings.begin(),
                   [&](const auto& pair) { return unsorted[pair.second]; });
}

} // namespace

Ring::Ring(const CornerLoops& loops, size_t loop)
    : corners(loops.corners.data() + loops.beginOf(loop)), count(loops.ends[loop] - loops.beginOf(loop))
{
    std::uint64_t sum = 0; // terms may wrap; the area does not
    std::int64_t y = corners[count - 1].y, top = INT64_MAX;
    unsigned all = 0;
    for (size_t i = 0; i < count; ++i)
    {
        const LoopCorner& corner = corners[i];
        sum += std::uint64_t(corner.x) * std::uint64_t(std::exchange(y, corner.y) - corner.y);
        top = std::min(top, corner.y);
        all |= corner.tag;
    }
    std::int64_t left = INT64_MAX;
    size_t earliest = 0;
    for (size_t i = 0; i < count; ++i)
    {
        const std::int64_t x = corners[i].x + (corners[i].y == top ? 0 : std::int64_t(1) << 32);
        earliest = x < left ? i : earliest;
        left = std::min(left, x);
    }
    first = earliest;
    area = std::int64_t(sum);
    codes = all & ((1U << LoopCorner::CODE_BITS) - 1);
}

void Untangler::arrange(std::vector<Ring>& rings, unsigned pinchCodes)
{
    if (findPinches(rings, pinchCodes))
    {
        link(rings);
        untangled.clear();
        for (size_t start = 0; start < visits.size(); ++start)
        {
            if (visits[start].placeInPath == UNVISITED)
                walk(start);
        }
        rings.clear();
        for (size_t loop = 0; loop < untangled.ends.size(); ++loop)
            rings.emplace_back(untangled, loop);
    }
    if (rings.size() == 1)
        return;
    const auto beginsEarlier = [](const Ring& a, const Ring& b) {
        return a.corners[a.first].isBefore(b.corners[b.first]);
    };
    if (!std::is_sorted(rings.begin(), rings.end(), beginsEarlier))
        std::sort(rings.begin(), rings.end(), beginsEarlier);
    const auto holes =
        size_t(std::count_if(rings.begin(), rings.end(), [](const Ring& ring) { return ring.isHole(); }));
    if (holes > 0 && holes + 1 < rings.size())
        groupHoles(rings);
}

bool Untangler::findPinches(const std::vector<Ring>& rings, unsigned pinchCodes)
{
    passes.clear();
    size_t before = 0;
    for (const Ring& ring : rings)
    {
        for (size_t i = 0; (ring.codes & pinchCodes) && i < ring.count; ++i)
        {
            if (ring.corners[i].tag & pinchCodes)
                passes.push_back({ring.corners[i], before + i});
        }
        before += ring.count;
    }
    if (passes.size() < 2)
        return false;
    std::sort(passes.begin(), passes.end(), [](const Pass& a, const Pass& b) { return a.corner.isBefore(b.corner); });
    const auto coincide = [](const Pass& a, const Pass& b) { return a.corner.isAt(b.corner); };
    return std::adjacent_find(passes.begin(), passes.end(), coincide) != passes.end();
}

// At a pinch, both passes are made to turn left, around their own pixel. Loops then enclose parts whose inside is
// connected, as a valid polygon's must be.
void Untangler::link(const std::vector<Ring>& rings)
{
    visits.clear();
    for (const Ring& ring : rings)
    {
        const size_t begin = visits.size();
        for (size_t i = 0; i < ring.count; ++i)
            visits.emplace_back() = {ring.corners + i, begin + i + 1, begin + i, UNVISITED};
        visits.back().next = begin;
    }
    for (size_t pass = 1; pass < passes.size(); ++pass)
    {
        if (passes[pass].corner.isAt(passes[pass - 1].corner))
            std::swap(visits[passes[pass].index].twin, visits[passes[pass - 1].index].twin);
    }
    for (size_t index = 0, ring = 0, begin = 0; index < visits.size(); ++index)
    {
        if (index == begin + rings[ring].count)
            begin += rings[ring++].count;
        Visit& visit = visits[index];
        if (visit.twin <= index)
            continue;
        const LoopCorner& before = *visits[index > begin ? index - 1 : begin + rings[ring].count - 1].corner;
        if (before.headingTo(*visit.corner).cross(visit.corner->headingTo(*visits[visit.next].corner)) > 0)
            std::swap(visit.next, visits[visit.twin].next);
    }
}

//! Cuts off a ring whenever the path comes back to a corner. The touches of a loop with itself never interleave.
void Untangler::walk(size_t start)
{
    const auto cutFrom = [this](size_t place) {
        for (size_t i = place; i < path.size(); ++i)
            untangled.corners.push_back(*visits[path[i]].corner);
        untangled.closeLoop();
        path.resize(place);
    };
    path.clear();
    for (size_t index = start; visits[index].placeInPath == UNVISITED; index = visits[index].next)
    {
        const size_t twin = visits[index].twin, place = visits[twin].placeInPath;
        if (place < path.size() && path[place] == twin)
            cutFrom(place);
        visits[index].placeInPath = path.size();
        path.push_back(index);
    }
    cutFrom(0);
}

} // namespace dilated
} // namespace cv
