// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

#include "precomp.hpp"
#include "polygons/crossings.hpp"

namespace cv::dilated {
namespace {

//! The rows that can hold a ring's first crossing or the one before it, in order. That one is in the same row, or in
//! the row above, or else, across rows that nothing crosses, in the last row of another ring.
std::vector<std::int64_t> rowsOfNeighbours(const Rings& rings)
{
    std::vector<std::int64_t> rows;
    rows.reserve(3 * rings.count);
    for (size_t ring = 0; ring < rings.count; ++ring)
    {
        const auto isAbove = [](Point2d a, Point2d b) { return a.y < b.y; };
        const auto [top, bottom] = std::minmax_element(rings.pointsOf(ring), rings.pointsOf(ring + 1), isAbove);
        const auto first = std::int64_t(firstPixelFrom(top->y)), end = std::int64_t(firstPixelFrom(bottom->y));
        rows.insert(rows.end(), {first - 1, first, end - 1});
    }
    std::sort(rows.begin(), rows.end());
    rows.erase(std::unique(rows.begin(), rows.end()), rows.end());
    return rows;
}

} // namespace

std::vector<Neighbours> findNeighbours(const Rings& rings)
{
    const std::vector<std::int64_t> rows = rowsOfNeighbours(rings);
    std::vector<Crossing> crossings;
    forEachSide(rings, [&](const RingSide& side) {
        const std::int64_t first = side.firstRow(), end = side.endRow();
        if (first == end)
            return;
        for (auto row = std::lower_bound(rows.begin(), rows.end(), first); row != rows.end() && *row < end; ++row)
            crossings.push_back(side.crossingOf(*row));
    });
    std::stable_sort(crossings.begin(), crossings.end(), [](const Crossing& a, const Crossing& b) {
        return a.point.y < b.point.y || (a.point.y == b.point.y && a.point.x < b.point.x);
    });
    std::vector<Neighbours> all(rings.count);
    std::optional<Crossing> previous;
    for (const Crossing& crossing : crossings)
    {
        if (!all[crossing.ring].own)
            all[crossing.ring] = {crossing, previous};
        previous = crossing;
    }
    return all;
}

} // namespace cv::dilated
