// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

// Fills the caller's containers, for images that are already views.

#ifndef OPENCV_DILATED_CONTOURS_EXTRACT_HPP
#define OPENCV_DILATED_CONTOURS_EXTRACT_HPP

#include "trace/request.hpp"

namespace cv::dilated {

//! Fills the containers of dilatedLabelContours; for a mask, `contourLabels` must be noArray().
void extractContours(Request request, OutputArrayOfArrays contours, OutputArray hierarchy, OutputArray contourLabels);

//! Fills the containers of dilatedLabelContoursPacked; for a mask, `contourLabels` must be noArray().
void extractPacked(Request request, OutputArray points, OutputArray starts, OutputArray hierarchy,
                   OutputArray contourLabels);

} // namespace cv::dilated

#endif
