// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

#ifndef OPENCV_DILATED_CONTOURS_NEST_HPP
#define OPENCV_DILATED_CONTOURS_NEST_HPP

#include "trace/loops.hpp"

namespace cv::dilated {

//! Puts loops in the order of findContours: depth first, and among siblings the last in raster order first. Top-level
//! loops of a label image go by label before that. `order` receives the loops that the request's mode returns.
void nest(Loops& all, const Request& request, std::vector<int>& order);

//! Writes the next sibling, previous sibling, first child and parent of each loop in `order`.
void writeHierarchy(const Loops& all, const std::vector<int>& order, Vec4i* hierarchy);

} // namespace cv::dilated

#endif
