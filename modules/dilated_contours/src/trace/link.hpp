// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

#ifndef OPENCV_DILATED_CONTOURS_LINK_HPP
#define OPENCV_DILATED_CONTOURS_LINK_HPP

#include "trace/edge_table.hpp"

namespace cv::dilated {

//! Links the starts of a mask's row and the ends of the row below it. `diagonal` is connectivity 8.
void linkRows(EdgeTable& table, int upperRow, bool diagonal);

} // namespace cv::dilated

#endif
