// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

#ifndef OPENCV_DILATED_CONTOURS_POINT_FORMAT_HPP
#define OPENCV_DILATED_CONTOURS_POINT_FORMAT_HPP

#include "trace/request.hpp"

#include <cstddef>
#include <cstdint>

namespace cv::dilated {

//! How a Vertex, in half pixels from the image's corner, becomes a caller's point.
struct PointFormat
{
    enum Conversion
    {
        TO_INT,
        TO_FLOAT_HALVES, //!< the offset is whole or half pixels, so it is added as an integer
        TO_FLOAT,
        TO_DOUBLE,
        CONVERSIONS
    };

    Conversion conversion;
    double offset[2];       //!< TO_FLOAT, TO_DOUBLE
    std::uint32_t shift[2]; //!< TO_INT: pixels, TO_FLOAT_HALVES: half pixels to add, modulo 2^32

    std::size_t pointSize() const { return conversion == TO_DOUBLE ? sizeof(Point2d) : sizeof(Point2f); }
};

//! Whether every vertex of a placement is a whole number after the offset.
bool hasWholeVertices(int vertices, Point2d offset);

//! The format for points of `depth` (CV_32S, CV_32F or CV_64F). Throws if they cannot hold the vertices around the
//! pixels in `bounds`.
PointFormat choosePointFormat(int depth, int vertices, Point2d offset, Rect bounds);

} // namespace cv::dilated

#endif
