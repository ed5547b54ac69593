// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

// Turns the corners of a ring into its dilated vertices.

#ifndef OPENCV_DILATED_CONTOURS_DILATED_WRITER_HPP
#define OPENCV_DILATED_CONTOURS_DILATED_WRITER_HPP

#include "polygons/corner_loops.hpp"
#include "trace/step.hpp"

#include <array>
#include <utility>

// A node is a dilated vertex itself. Any other corner is cut off, by a vertex half an edge before it and one half an
// edge after it. On a leg of one edge these are one and the same, and on a staircase even that one is in line with its
// neighbours and is dropped.
//
//   +-o-------o-+     N---------o-+     N-o-+     +-o-+     |            N: a node
//   |           |     |           |     |   |     |   |     +---+        +: another corner
//                                                               |        o: a vertex

namespace cv::dilated {

//! The bits of a corner's code that decide its vertices.
constexpr unsigned SHAPE = HEADING_OUT | NODE, SHAPE_BITS = 3;
//! A history is the shapes of the last three corners, with the latest in the lowest bits.
constexpr unsigned HISTORIES = 1U << 3 * SHAPE_BITS;

//! By shape, the offset from a corner to the vertex with which its leg begins.
alignas(16) inline constexpr double TO_VERTEX[SHAPE + 1][2] = {{-0.5, 0}, {0.5, 0}, {0, 0.5}, {0, -0.5}}; // 0 for nodes

//! For the leg that ends at the latest corner of a history: how many vertices it has besides the one that it begins
//! with.
constexpr signed char furtherVertices(unsigned history, bool isOneEdge)
{
    const unsigned to = history & SHAPE, from = history >> SHAPE_BITS & SHAPE, before = history >> 2 * SHAPE_BITS;
    if (to & NODE)
        return 0;
    if (!isOneEdge || (from & NODE))
        return 1;
    const bool isStaircase = (before & HEADING_OUT) == (to & HEADING_OUT);
    return isStaircase ? -1 : 0;
}

inline constexpr auto FURTHER_VERTICES = [] {
    std::array<std::array<signed char, 2>, HISTORIES> all{};
    for (unsigned history = 0; history < HISTORIES; ++history)
        all[history] = {furtherVertices(history, false), furtherVertices(history, true)};
    return all;
}();

//! It writes both vertices of every corner and lets the table say how many stay, since branches on the shape would be
//! mispredicted. It needs room for two vertices for each corner, and one more.
class DilatedWriter
{
public:
    //! `arrival` is the heading with which the ring comes back to its first corner, or the code of the corner before
    //! that.
    DilatedWriter(Point2d* out_, const LoopCorner& first, unsigned arrival)
        : out(out_), previousSum(first.x + first.y), history((arrival & SHAPE) << SHAPE_BITS | (first.tag & SHAPE))
    {
        *out++ = first.point() + toVertex(first.tag & SHAPE);
    }

    //! Takes the next corner, and at last the first again.
    void pass(const LoopCorner& corner)
    {
        const Point2d point = corner.point();
        const unsigned shape = corner.tag & SHAPE;
        const std::int64_t sum = corner.x + corner.y, length = sum - std::exchange(previousSum, sum);
        *out = point - toVertex(history & HEADING_OUT);
        history = (history << SHAPE_BITS | shape) % HISTORIES;
        out += FURTHER_VERTICES[history][length >= -1 && length <= 1];
        *out++ = point + toVertex(shape);
    }

    //! Without the vertex that the first corner gave when it came again.
    Point2d* end() const { return out - 1; }

private:
    static Point2d toVertex(unsigned shape) { return {TO_VERTEX[shape][0], TO_VERTEX[shape][1]}; }

    Point2d* out;
    std::int64_t previousSum; // of the last corner's x and y, which a leg changes by its length
    unsigned history;
};

} // namespace cv::dilated

#endif
