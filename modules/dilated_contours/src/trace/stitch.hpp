// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

// Joins the trails of consecutive slabs into loops.

#ifndef OPENCV_DILATED_CONTOURS_STITCH_HPP
#define OPENCV_DILATED_CONTOURS_STITCH_HPP

#include "trace/loops.hpp"

namespace cv::dilated {

//! Gives each loop the parent that the mode reports (for RETR_EXTERNAL, the true one). Takes time in proportion to the
//! number of trails.
void stitch(const std::vector<Slab*>& slabs, const Options& options, const Detail& detail, Loops& result);

} // namespace cv::dilated

#endif
