// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

// The dominant points of Teh and Chin.

#ifndef OPENCV_DILATED_CONTOURS_TEH_CHIN_HPP
#define OPENCV_DILATED_CONTOURS_TEH_CHIN_HPP

#include "opencv2/core.hpp"

#include <vector>

namespace cv::dilated {

//! Thins a closed contour to its dominant points, in place. `ring` is the CHAIN_APPROX_NONE form in half pixels, so
//! each step moves by 0, 1 or 2 in x and y. `method` is CHAIN_APPROX_TC89_L1 or CHAIN_APPROX_TC89_KCOS.
//! What remains is in order and has the ring's orientation and an area above zero, or else is the SIMPLE form.
void keepDominantPoints(std::vector<Point2l>& ring, int method);

} // namespace cv::dilated

#endif
