// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

// How a Vertex becomes a caller's point.

#ifndef OPENCV_DILATED_CONTOURS_POINT_FORMAT_HPP
#define OPENCV_DILATED_CONTOURS_POINT_FORMAT_HPP

#include "trace/contour_set.hpp"
#include "vertices/vertex_rules.hpp"

namespace cv::dilated {

struct PointFormat
{
    using Convert = void (*)(const Vertex* vertices, std::ptrdiff_t count, const PointFormat& format, void* points);

    Convert convert;
    std::size_t pointSize;
    double offset[2];
    std::uint32_t shift[2]; //!< the offset in whole or half pixels, modulo 2^32, where it is added as an integer
    const Request* request; //!< for vertices that slide to its level
};

//! Whether every vertex of a placement is a whole number after the offset.
bool hasWholeVertices(int vertices, Point2d offset);

//! The format for points of `depth` (CV_32S, CV_32F or CV_64F). Throws if they cannot hold the contours' vertices.
PointFormat choosePointFormat(int depth, const Request& request, const ContourSet& contours);

//! Leaves the vertices as they are.
PointFormat vertexFormat();

} // namespace cv::dilated

#endif
