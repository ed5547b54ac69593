// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

// Finds the vertices and anchors in a corridor. Together they are the *obstacles*.
//
//     . . . . # # #      The plane is cut into square cells, and the obstacles are sorted by cell, row after row. So
//     . . # # # # .      the cells that a corridor covers in one row (#) are one range of that list.
//     # # # # . . .
//
// Cells are a few edges wide. Where that makes far more cells than obstacles, rows overlap in a table that wraps
// around, so memory follows the obstacles, however far apart they lie. The size of the cells changes no result.

#ifndef OPENCV_DILATED_CONTOURS_OBSTACLES_HPP
#define OPENCV_DILATED_CONTOURS_OBSTACLES_HPP

#include "approx/arcs.hpp"
#include "approx/pocket.hpp"

namespace cv::dilated {

class ObstacleGrid
{
public:
    void build(const ArcSet& arcs);

    //! Calls `accept` with the slots in the corridor, but those from `first` to `last`, until it returns true. Returns
    //! that slot, or -1. A slot may come twice.
    template <class Accept>
    int find(const Corridor& corridor, int first, int last, const Accept& accept) const;

    size_t bytes() const { return bucketStarts.bytes() + sortedSlots.bytes() + buckets.bytes(); }

private:
    void chooseCells(const ArcSet& arcs);
    Range columnsIn(const Corridor& corridor, int row) const;

    int columnOf(double x) const { return int((x - origin.x) * cellsPerUnit); }
    int rowOf(double y) const { return int((y - origin.y) * cellsPerUnit); }
    unsigned bucketOf(int row, int column) const { return (unsigned(row) * rowStep + column) & (bucketCount - 1); }

    const Point2d* points = nullptr;
    Point2d origin;
    double cellsPerUnit = 1;
    unsigned bucketCount = 1, rowStep = 1; // the first is a power of two
    Buffer<int> bucketStarts, sortedSlots;
    Buffer<unsigned> buckets; // of each slot
};

template <class Accept>
int ObstacleGrid::find(const Corridor& corridor, int first, int last, const Accept& accept) const
{
    constexpr int FEW_CELLS = 4; // across which following the slant saves less than it costs
    const Bounds& bounds = corridor.bounds;
    const Range allColumns(columnOf(bounds.low.x), columnOf(bounds.high.x) + 1);
    const bool isSlanted = allColumns.size() > FEW_CELLS && std::abs(corridor.direction.y) * cellsPerUnit > 2;
    for (int row = rowOf(bounds.low.y), lastRow = rowOf(bounds.high.y); row <= lastRow; ++row)
    {
        const Range columns = isSlanted ? columnsIn(corridor, row) : allColumns;
        unsigned bucket = bucketOf(row, columns.start);
        for (unsigned left = std::min(unsigned(columns.size()), bucketCount); left > 0; bucket = 0)
        {
            const unsigned taken = std::min(left, bucketCount - bucket);
            left -= taken;
            for (int index = bucketStarts[bucket], end = bucketStarts[bucket + taken]; index < end; ++index)
            {
                const int slot = sortedSlots[index];
                const Point2d point = points[slot];
                const double side = corridor.sideOf(point);
                // The least of all margins, so that the only branch is one that is seldom taken.
                const double margin =
                    std::min({side - corridor.leastSide, corridor.mostSide - side, point.x - bounds.low.x,
                              bounds.high.x - point.x, point.y - bounds.low.y, bounds.high.y - point.y,
                              double(std::max(first - slot, slot - last) - 1)});
                if (margin >= 0 && accept(slot))
                    return slot;
            }
        }
    }
    return -1;
}

} // namespace cv::dilated

#endif
