// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

#include "precomp.hpp"
#include "polygons/untangle.hpp"
#include "polygons/crossings.hpp"

namespace cv::dilated {
namespace {

constexpr size_t UNVISITED = SIZE_MAX;

//! A hole belongs to the polygon of the ring that is next on its left, which begins earlier.
void groupHoles(std::vector<CornerRing>& rings)
{
    std::vector<Point2d> points;
    std::vector<std::int64_t> starts{0};
    for (const CornerRing& ring : rings)
    {
        for (size_t i = 0; i < ring.count; ++i)
            points.emplace_back(ring.corners[i].x, double(ring.corners[i].y));
        points.push_back(points[size_t(starts.back())]);
        starts.push_back(std::int64_t(points.size()));
    }
    const std::vector<Neighbours> neighbours = findNeighbours({points.data(), starts.data(), rings.size()});
    std::vector<std::pair<size_t, size_t>> byOuter;
    byOuter.reserve(rings.size());
    for (size_t ring = 0; ring < rings.size(); ++ring)
        byOuter.emplace_back(rings[ring].isHole() ? byOuter.at(neighbours[ring].before.value().ring).first : ring,
                             ring);
    std::sort(byOuter.begin(), byOuter.end());
    const std::vector<CornerRing> unsorted = rings;
    std::transform(byOuter.begin(), byOuter.end(), rings.begin(),
                   [&](const auto& pair) { return unsorted[pair.second]; });
}

} // namespace

CornerRing::CornerRing(const CornerLoops& loops, size_t loop)
    : corners(loops.corners.data() + loops.beginOf(loop)), count(loops.ends[loop] - loops.beginOf(loop))
{
    std::uint64_t sum = 0; // terms may wrap; the area does not
    std::int64_t y = corners[count - 1].y;
    LoopCorner earliest = corners[0];
    unsigned all = 0;
    first = 0;
    for (size_t i = 0; i < count; ++i)
    {
        const LoopCorner& corner = corners[i];
        sum += std::uint64_t(corner.x) * std::uint64_t(std::exchange(y, corner.y) - corner.y);
        all |= corner.tag;
        if (corner.isBefore(earliest))
        {
            earliest = corner;
            first = i;
        }
    }
    area = std::int64_t(sum);
    codes = all & ((1U << LoopCorner::CODE_BITS) - 1);
}

void Untangler::arrange(std::vector<CornerRing>& rings, unsigned pinchCodes)
{
    if (findPinches(rings, pinchCodes))
    {
        link(rings);
        untangled.clear();
        for (size_t start = 0; start < passes.size(); ++start)
        {
            if (passes[start].twin != start && passes[start].indexInPath == UNVISITED)
                walk(rings, start);
        }
        for (size_t pass = 0; pass < passes.size(); ++pass)
            rings[passes[pass].ring].count *= passes[pass].twin == pass;
        rings.erase(std::remove_if(rings.begin(), rings.end(), [](const CornerRing& ring) { return ring.count == 0; }),
                    rings.end());
        for (size_t loop = 0; loop < untangled.ends.size(); ++loop)
            rings.emplace_back(untangled, loop);
    }
    if (rings.size() == 1)
        return;
    const auto beginsEarlier = [](const CornerRing& a, const CornerRing& b) {
        return a.corners[a.first].isBefore(b.corners[b.first]);
    };
    if (!std::is_sorted(rings.begin(), rings.end(), beginsEarlier))
        std::sort(rings.begin(), rings.end(), beginsEarlier);
    const auto holes =
        size_t(std::count_if(rings.begin(), rings.end(), [](const CornerRing& ring) { return ring.isHole(); }));
    if (holes > 0 && holes + 1 < rings.size())
        groupHoles(rings);
}

bool Untangler::findPinches(const std::vector<CornerRing>& rings, unsigned pinchCodes)
{
    passes.clear();
    byPosition.clear();
    for (size_t index = 0; index < rings.size(); ++index)
    {
        const CornerRing& ring = rings[index];
        if (!(ring.codes & pinchCodes))
            continue;
        for (const LoopCorner *corner = ring.corners, *end = corner + ring.count; corner != end; ++corner)
        {
            if (!(corner->tag & pinchCodes))
                continue;
            CV_Assert(passes.size() < UINT32_MAX);
            byPosition.push_back({corner->y, corner->x, std::uint32_t(passes.size())});
            passes.push_back({corner, index, passes.size(), 0, passes.size(), UNVISITED});
        }
    }
    std::sort(byPosition.begin(), byPosition.end(),
              [](const LoopCorner& a, const LoopCorner& b) { return a.isBefore(b); });
    bool isFound = false;
    for (size_t i = 1; i < byPosition.size(); ++i)
    {
        if (!byPosition[i].isAt(byPosition[i - 1]))
            continue;
        std::swap(passes[byPosition[i].tag].twin, passes[byPosition[i - 1].tag].twin);
        isFound = true;
        ++i;
    }
    return isFound;
}

// At a pinch, both passes are made to turn left, around their own pixel. Loops then enclose parts whose inside is
// connected, as a valid polygon's must be.
void Untangler::link(const std::vector<CornerRing>& rings)
{
    size_t last = UNVISITED;
    for (size_t index = 0; index < passes.size(); ++index)
    {
        Pass& pass = passes[index];
        if (pass.twin == index)
            continue;
        const bool isFirst = last == UNVISITED || passes[last].ring != pass.ring;
        pass.following = isFirst ? index : std::exchange(passes[last].following, index);
        last = index;

        const CornerRing& ring = rings[pass.ring];
        const auto at = size_t(pass.corner - ring.corners);
        const LoopCorner &before = ring.corners[(at > 0 ? at : ring.count) - 1],
                         &after = ring.corners[at + 1 < ring.count ? at + 1 : 0];
        if (pass.twin > index && before.headingTo(*pass.corner).cross(pass.corner->headingTo(after)) > 0)
            std::swap(pass.leavesAs, passes[pass.twin].leavesAs);
    }
}

//! Cuts off a ring whenever the path comes back to a corner. The touches of a loop with itself never interleave.
void Untangler::walk(const std::vector<CornerRing>& rings, size_t start)
{
    std::vector<LoopCorner>& corners = untangled.corners;
    const auto cutFrom = [&](size_t from) {
        for (size_t i = from; i < path.size(); ++i)
        {
            const Pass& exit = passes[passes[path[i]].leavesAs];
            const CornerRing& ring = rings[exit.ring];
            const LoopCorner* const end = passes[exit.following].corner;
            corners.insert(corners.end(), exit.corner, end > exit.corner ? end : ring.corners + ring.count);
            if (end <= exit.corner)
                corners.insert(corners.end(), ring.corners, end);
        }
        untangled.closeLoop();
        path.resize(from);
    };
    path.clear();
    for (size_t index = start; passes[index].indexInPath == UNVISITED; index = passes[passes[index].leavesAs].following)
    {
        const size_t twin = passes[index].twin, from = passes[twin].indexInPath;
        if (from < path.size() && path[from] == twin)
            cutFrom(from);
        passes[index].indexInPath = path.size();
        path.push_back(index);
    }
    cutFrom(0);
}

} // namespace cv::dilated
