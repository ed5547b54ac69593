// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

#include "bridges.hpp"

#include <algorithm>
#include <tuple>

namespace extension {

using namespace cv;

namespace {

//! A point on a ring where a bridge ends.
struct Stop
{
    size_t ring;
    double along;
    Point2d point;
};

struct Bridge
{
    Stop leaves, arrives;
};

Stop vertexOf(const Rings& rings, size_t ring, std::int64_t index)
{
    return {ring, double(index), rings.pointsOf(ring)[index]};
}

//! A bridge runs to a hole's first crossing from the crossing on its left. So it lies inside the polygon, meets no
//! other ring, and begins on one that began earlier, which rules out cycles.
void addBridgesToHoles(const Rings& rings, size_t outer, size_t end, std::vector<Bridge>& bridges)
{
    if (end - outer == 1)
        return;
    const std::vector<Neighbours> neighbours = findNeighbours(rings.part(std::int64_t(outer), std::int64_t(end)));
    const auto stopAt = [outer](const Crossing& at) { return Stop{outer + at.ring, at.along, at.point}; };
    for (size_t hole = outer + 1; hole < end; ++hole)
    {
        // Only thinning lets a hole lack a crossing, or begin before its outer ring.
        if (const auto& [own, before] = neighbours[hole - outer]; own && before)
            bridges.push_back({stopAt(*before), stopAt(*own)});
        else
            bridges.push_back({vertexOf(rings, outer, 0), vertexOf(rings, hole, 0)});
    }
}

Stop nearestVertex(const Rings& rings, size_t ring, Point2d target)
{
    const Point2d* const points = rings.pointsOf(ring);
    const auto isNearer = [target](Point2d a, Point2d b) {
        return (a - target).ddot(a - target) < (b - target).ddot(b - target);
    };
    return vertexOf(rings, ring, std::min_element(points, points + rings.sideCount(ring), isNearer) - points);
}

//! Walks around a ring, and over each bridge and around its ring on the way. They can be too deep to recurse.
class Tour
{
public:
    Tour(const Rings& rings_, std::vector<Bridge>& bridges_, std::vector<Point2d>& path_)
        : rings(rings_), bridges(bridges_), path(path_), begin(path_.size())
    {
        std::sort(bridges.begin(), bridges.end(), [](const Bridge& a, const Bridge& b) {
            return std::tie(a.leaves.ring, a.leaves.along, a.arrives.ring) <
                   std::tie(b.leaves.ring, b.leaves.along, b.arrives.ring);
        });
    }

    void run()
    {
        enter(vertexOf(rings, 0, 0));
        while (!visits.empty())
        {
            Visit& visit = visits.back();
            const std::int64_t lap = rings.sideCount(visit.entry.ring);
            if (visit.next == visit.end)
            {
                goTo(visit, std::int64_t(visit.entry.along) + lap, visit.entry.point);
                visits.pop_back();
                if (!visits.empty())
                    add(visits.back().next[-1].leaves.point);
                continue;
            }
            const Bridge& bridge = *visit.next++;
            goTo(visit, std::int64_t(bridge.leaves.along) + (bridge.leaves.along < visit.entry.along ? lap : 0),
                 bridge.leaves.point);
            enter(bridge.arrives);
        }
        path.pop_back(); // the start again
    }

private:
    struct Visit
    {
        Stop entry;
        std::int64_t done; // the last vertex that was passed, counting on in a second lap
        std::vector<Bridge>::iterator next, end;
    };

    void add(Point2d point)
    {
        if (path.size() == begin || path.back() != point)
            path.push_back(point);
    }

    void enter(const Stop& entry)
    {
        const auto firstFrom = [this](size_t ring, double along) {
            return std::partition_point(bridges.begin(), bridges.end(), [=](const Bridge& bridge) {
                return std::tie(bridge.leaves.ring, bridge.leaves.along) < std::tie(ring, along);
            });
        };
        const auto first = firstFrom(entry.ring, 0), end = firstFrom(entry.ring + 1, 0);
        std::rotate(first, firstFrom(entry.ring, entry.along), end);
        visits.push_back({entry, std::int64_t(entry.along), first, end});
        add(entry.point);
    }

    void goTo(Visit& visit, std::int64_t lastVertex, Point2d point)
    {
        const std::int64_t lap = rings.sideCount(visit.entry.ring);
        const Point2d* const points = rings.pointsOf(visit.entry.ring);
        while (visit.done < lastVertex)
        {
            ++visit.done;
            add(points[visit.done < lap ? visit.done : visit.done % lap]); // dividing is slow
        }
        add(point);
    }

    const Rings rings;
    std::vector<Bridge>& bridges;
    std::vector<Point2d>& path;
    const size_t begin;
    std::vector<Visit> visits;
};

} // namespace

void appendBridged(const Rings& all, const std::int64_t* outers, size_t count, std::vector<Point2d>& path)
{
    const Rings rings = all.part(outers[0], outers[count]);
    const auto outerOf = [outers](size_t polygon) { return size_t(outers[polygon] - outers[0]); };
    std::vector<Bridge> bridges;
    for (size_t polygon = 0; polygon < count; ++polygon)
    {
        addBridgesToHoles(rings, outerOf(polygon), outerOf(polygon + 1), bridges);
        if (polygon > 0)
        {
            const Stop leaves = nearestVertex(rings, outerOf(polygon - 1), *rings.pointsOf(outerOf(polygon)));
            bridges.push_back({leaves, nearestVertex(rings, outerOf(polygon), leaves.point)});
        }
    }
    if (path.empty())
        path.reserve(size_t(rings.pointsOf(rings.count) - rings.pointsOf(0)) + 3 * bridges.size());
    Tour(rings, bridges, path).run();
}

} // namespace extension
