// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

#ifndef OPENCV_DILATED_CONTOURS_STRIP_HPP
#define OPENCV_DILATED_CONTOURS_STRIP_HPP

#include "support/buffer.hpp"
#include "trace/request.hpp"

#include <cstdint>
#include <vector>

namespace cv::dilated {

//! One vertical edge and the horizontal stretch that follows it.
struct Step
{
    int dx;             //!< to the next vertical edge
    std::uint32_t code; //!< the shape around here: see vertex_rules.hpp
};

//! Consecutive steps of one contour inside one strip: a whole loop, or a fragment.
struct Piece
{
    const Step* steps;
    int stepCount;
    std::uint32_t vertexCount; //!< saturated
    int x, y;                  //!< of the first edge
    //! The piece that follows in this strip. Below zero, ~next is the index within its row of the following edge,
    //! which is in the strip below if even and in the strip above if odd.
    int next;
    int loop; //!< NONE until stitched
};

constexpr int NONE = -1;

//! A piece whose first edge may be the first of its whole loop in raster order.
struct Head
{
    int piece;
    int neighbour; //!< the piece that owns the previous edge of the same row and label, or NONE
    bool isHole;
};

//! What tracing leaves of some consecutive rows. It refers to neither the image nor another strip's memory.
struct Strip
{
    Buffer<Step> steps;
    std::vector<Piece> pieces;
    std::vector<Head> heads; //!< in raster order
    //! By index within its row, the piece that begins at an edge entered from outside: even ones are in the first row
    //! and odd ones in the last.
    Buffer<int> entries;
    std::vector<Label> headLabels; //!< label images only

    std::size_t bytes() const
    {
        return steps.bytes() + bytesOf(pieces) + bytesOf(heads) + entries.bytes() + bytesOf(headLabels);
    }
};

} // namespace cv::dilated

#endif
