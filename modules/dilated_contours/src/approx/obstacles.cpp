// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

#include "precomp.hpp"
#include "approx/obstacles.hpp"

#include <numeric>

namespace cv::dilated {

void ObstacleGrid::chooseCells(const ArcSet& arcs)
{
    constexpr double EDGES_PER_CELL = 4, SPACINGS_PER_CELL = 2, MOST_CELLS_ACROSS = 1 << 30;
    const int count = arcs.slotCount();
    Bounds bounds{points[0], points[0]};
    for (int slot = 1; slot < count; ++slot)
        bounds.include(points[slot]);
    double length = 0;
    for (const Arc& arc : arcs.list())
    {
        for (int slot = arc.first; slot < arc.last; ++slot)
            length += std::abs(points[slot + 1].x - points[slot].x) + std::abs(points[slot + 1].y - points[slot].y);
    }

    // Long edges may lie close together, as in a square spiral. Then the spacing of evenly spread points is the guide.
    const Point2d size = bounds.high - bounds.low;
    const double longerSide = std::max(size.x, size.y);
    const double spacing = std::max(std::sqrt(size.x * size.y / count), longerSide / count);
    const double cell = std::min(EDGES_PER_CELL * length / count, SPACINGS_PER_CELL * spacing);
    origin = bounds.low;
    cellsPerUnit = 1 / std::max({cell, longerSide / MOST_CELLS_ACROSS, DBL_MIN});

    const int columns = columnOf(bounds.high.x) + 1;
    const double cells = double(columns) * (rowOf(bounds.high.y) + 1);
    bucketCount = 1;
    while (bucketCount < std::min(cells, double(count)))
        bucketCount *= 2;
    constexpr double GOLDEN_SECTION = 0.6180339887498949; // keeps the starts of any run of rows evenly apart
    rowStep = cells <= bucketCount ? unsigned(columns) : unsigned(GOLDEN_SECTION * bucketCount) | 1;
}

void ObstacleGrid::build(const ArcSet& arcs)
{
    points = arcs.points();
    chooseCells(arcs);

    // A counting sort. The repeats of nodes go to a bucket past the last, which is never searched.
    const int count = arcs.slotCount();
    unsigned* const bucketOfSlot = buckets.allocate(size_t(count));
    for (int slot = 0; slot < count; ++slot)
        bucketOfSlot[slot] = bucketOf(rowOf(points[slot].y), columnOf(points[slot].x));
    for (const int slot : arcs.repeats())
        bucketOfSlot[slot] = bucketCount;

    int* const starts = bucketStarts.allocate(size_t(bucketCount) + 1);
    std::fill_n(starts, bucketCount + 1, 0);
    for (int slot = 0; slot < count; ++slot)
        ++starts[bucketOfSlot[slot]];
    std::partial_sum(starts, starts + bucketCount + 1, starts);
    int* const sorted = sortedSlots.allocate(size_t(count));
    for (int slot = 0; slot < count; ++slot)
        sorted[--starts[bucketOfSlot[slot]]] = slot;
}

//! The corridor must not be level.
Range ObstacleGrid::columnsIn(const Corridor& corridor, int row) const
{
    constexpr double ROUNDING = 1.0 / 256; // of a cell; far more than the error at the largest row or column
    const double cell = 1 / cellsPerUnit, perHeight = 1 / corridor.direction.y;
    const Point2d start = corridor.start - origin;
    const double atTop = corridor.direction.x * ((row - ROUNDING) * cell - start.y),
                 atBottom = corridor.direction.x * ((row + 1 + ROUNDING) * cell - start.y);
    const double one = (std::min(atTop, atBottom) - corridor.mostSide) * perHeight,
                 other = (std::max(atTop, atBottom) - corridor.leastSide) * perHeight;
    const auto columnAt = [&](double x) {
        return int(std::clamp(x, corridor.bounds.low.x - origin.x, corridor.bounds.high.x - origin.x) * cellsPerUnit);
    };
    return {columnAt(start.x + std::min(one, other) - ROUNDING * cell),
            columnAt(start.x + std::max(one, other) + ROUNDING * cell) + 1};
}

} // namespace cv::dilated
