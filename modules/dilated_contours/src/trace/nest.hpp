// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

// Orders loops and writes their hierarchy.

#ifndef OPENCV_DILATED_CONTOURS_NEST_HPP
#define OPENCV_DILATED_CONTOURS_NEST_HPP

#include "trace/loops.hpp"

namespace cv::dilated {

//! Puts loops in the order of findContours: depth first, and among siblings the last in raster order first. Top-level
//! loops of a label image go by label before that. `order` receives the loops that the request's mode returns.
void nest(Loops& all, const Request& request, std::vector<int>& order);

//! Writes the next sibling, previous sibling, first child and parent of the loops in `order`. Ranges of
//! `positions` that cover it may be written at the same time.
void writeHierarchy(const Loops& all, const std::vector<int>& order, Range positions, Vec4i* hierarchy);

} // namespace cv::dilated

#endif
