// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

// Joins rings into one by bridges of zero width, for formats that have no holes.

#ifndef OPENCV_DILATED_CONTOURS_BRIDGES_HPP
#define OPENCV_DILATED_CONTOURS_BRIDGES_HPP

#include "polygons/crossings.hpp"

namespace extension {

using namespace cv::dilated;

//! Appends one open ring with the area of all the polygons: those whose outer rings are the rings `outers[0]` to
//! `outers[count - 1]`, and whose last hole is before `outers[count]`.
void appendBridged(const Rings& all, const std::int64_t* outers, size_t count, std::vector<cv::Point2d>& path);

} // namespace extension

#endif
