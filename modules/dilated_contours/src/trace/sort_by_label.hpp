// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

// Puts things in the order of their labels.

#ifndef OPENCV_DILATED_CONTOURS_SORT_BY_LABEL_HPP
#define OPENCV_DILATED_CONTOURS_SORT_BY_LABEL_HPP

#include "trace/request.hpp"

#include <vector>

namespace cv::dilated {

//! `items` are indices of `labels`. Those with the same label keep their order.
void sortByLabel(std::vector<int>& items, const std::vector<Label>& labels, bool isSigned);

} // namespace cv::dilated

#endif
