// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

#ifndef OPENCV_DILATED_CONTOURS_EDGE_HPP
#define OPENCV_DILATED_CONTOURS_EDGE_HPP

#include <climits>

namespace cv::dilated {

//! A vertical pixel edge, on the left of column x. Edges are stored row by row in order of x, and every row has an
//! even number: an even index starts a run and is walked down, an odd one ends it and is walked up.
struct Edge
{
    int x;
    int next; //!< the following vertical edge on the contour; horizontal edges are never stored
};

//! Rows are separated by a start at +infinity and an end at -infinity, so looking past a row's ends needs no test.
constexpr int ROW_SEPARATOR_EDGES = 2;
constexpr int SEPARATOR_X = INT_MAX; //!< of the start

} // namespace cv::dilated

#endif
