// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

#include "precomp.hpp"
#include "approx/obstacles.hpp"
#include "approx/corridor.hpp"
#include "support/bits.hpp"

#include <numeric>

namespace cv::dilated {

void ObstacleGrid::chooseCells(const ArcSet& arcs)
{
    constexpr double EDGES_PER_CELL = 6, SPACINGS_PER_CELL = 2, MOST_CELLS_ACROSS = 1 << 30;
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

    const int columns = int(inCells(bounds.high).x) + 1;
    const double cells = double(columns) * (int(inCells(bounds.high).y) + 1);
    bucketCount = 1;
    while (bucketCount < std::min(cells, double(count)))
        bucketCount *= 2;
    constexpr double GOLDEN_SECTION = 0.6180339887498949; // keeps the starts of any few adjacent rows evenly apart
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
    {
        const Point2d position = inCells(points[slot]);
        bucketOfSlot[slot] = bucketOf(int(position.y), int(position.x));
    }
    for (const int slot : arcs.repeats())
        bucketOfSlot[slot] = bucketCount;

    int* const starts = bucketStarts.allocate(size_t(bucketCount) + 1);
    std::fill_n(starts, bucketCount + 1, 0);
    for (int slot = 0; slot < count; ++slot)
        ++starts[bucketOfSlot[slot]];
    std::partial_sum(starts, starts + bucketCount + 1, starts);

    const size_t padded = size_t(count) + Corridor::BATCH;
    int* const slots = sortedSlots.allocate(padded);
    float *const xs = sortedX.allocate(padded), *const ys = sortedY.allocate(padded);
    for (int slot = 0; slot < count; ++slot)
    {
        const int index = --starts[bucketOfSlot[slot]];
        const Point2d position = inCells(points[slot]);
        slots[index] = slot;
        xs[index] = float(position.x);
        ys[index] = float(position.y);
    }
    std::fill_n(slots + count, Corridor::BATCH, 0);
    std::fill_n(xs + count, Corridor::BATCH, 0.F);
    std::fill_n(ys + count, Corridor::BATCH, 0.F);
}

bool ObstacleGrid::findInPocket(int first, int last, Pocket& pocket, uchar* isFound) const
{
    const Corridor corridor(points, first, last, origin, cellsPerUnit);
    pocket.reset(points + first, last - first);
    bool hasFound = false;
    for (int row = corridor.rows().start; row < corridor.rows().end; ++row)
    {
        const Range columns = corridor.columnsIn(row);
        unsigned bucket = bucketOf(row, columns.start);
        for (unsigned left = std::min(unsigned(columns.size()), bucketCount); left > 0; bucket = 0) // wraps around
        {
            const unsigned taken = std::min(left, bucketCount - bucket);
            left -= taken;
            const int end = bucketStarts[bucket + taken];
            int batch = bucketStarts[bucket];
            do // even if there is none, since that is hard to predict
            {
                for (Word bits = corridor.select(&sortedX[batch], &sortedY[batch], &sortedSlots[batch]); bits != 0;
                     bits &= bits - 1)
                {
                    const int index = batch + lowestBit(bits), slot = sortedSlots[index];
                    const Point2d point = points[slot];
                    if (index >= end || point == points[first] || point == points[last] || !pocket.contains(point))
                        continue;
                    if (!isFound)
                        return true;
                    isFound[slot] = true;
                    hasFound = true;
                }
                batch += Corridor::BATCH;
            } while (batch < end);
        }
    }
    return hasFound;
}

size_t ObstacleGrid::bytes() const
{
    return buckets.bytes() + bucketStarts.bytes() + sortedSlots.bytes() + sortedX.bytes() + sortedY.bytes();
}

} // namespace cv::dilated
