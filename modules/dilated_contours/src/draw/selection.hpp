// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

// Picks the contours to draw from a hierarchy.

#ifndef OPENCV_DILATED_CONTOURS_SELECTION_HPP
#define OPENCV_DILATED_CONTOURS_SELECTION_HPP

#include "opencv2/core.hpp"

#include <vector>

namespace cv::dilated {

//! The indices of the contours that drawDilatedContours draws. Throws if the part of the hierarchy that decides them
//! is corrupt; the rest is not read, so that drawing contours one at a time stays linear.
std::vector<int> selectContours(int count, int contourIdx, InputArray hierarchy, int maxLevel);

} // namespace cv::dilated

#endif
