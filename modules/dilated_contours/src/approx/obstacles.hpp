// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

// Finds the vertices and anchors in a pocket. Together they are the *obstacles*.
//
//     . . . . # # #      The plane is cut into square cells, and the obstacles are sorted by cell, row after row. So
//     . . # # # # .      the cells that a pocket covers in one row (#) are one range of that list.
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

    //! Whether an obstacle is in the pocket of the chord from slot `first` to slot `last`. The slots from one to the
    //! other, and the nodes at its ends, do not count. With `isFound`, all such obstacles are marked in it.
    bool findInPocket(int first, int last, Pocket& pocket, uchar* isFound = nullptr) const;

    size_t bytes() const;

private:
    void chooseCells(const ArcSet& arcs);
    Point2d inCells(Point2d point) const { return (point - origin) * cellsPerUnit; }
    unsigned bucketOf(int row, int column) const { return (unsigned(row) * rowStep + column) & (bucketCount - 1); }

    const Point2d* points = nullptr;
    Point2d origin;
    double cellsPerUnit = 1;
    unsigned bucketCount = 1, rowStep = 1; // the first is a power of two
    Buffer<unsigned> buckets;              // of each slot
    Buffer<int> bucketStarts, sortedSlots;
    Buffer<float> sortedX, sortedY; // in cells
};

} // namespace cv::dilated

#endif
