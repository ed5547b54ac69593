// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

// What sieveLabels shares with the pip package, whose images need not fit a Mat.

#ifndef OPENCV_DILATED_CONTOURS_SIEVE_LABELS_HPP
#define OPENCV_DILATED_CONTOURS_SIEVE_LABELS_HPP

#include "relabel/sieve.hpp"

namespace cv::dilated {

//! Throws a cv::Exception unless Sieve can take these.
void checkSieveArguments(const ImageView& labels, const ImageView& mask, std::int64_t minArea, int connectivity);

} // namespace cv::dilated

#endif
