// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

#ifndef OPENCV_DILATED_CONTOURS_CONTENDERS_HPP
#define OPENCV_DILATED_CONTOURS_CONTENDERS_HPP

#include "opencv2/core.hpp"

#include <functional>
#include <map>
#include <string>
#include <vector>

namespace bench {

//! One whole call as a user makes it: the output containers are created and destroyed inside.
struct Contender
{
    std::string name; //!< function/mode
    int threads;
    std::function<void()> call;
};

struct Census
{
    std::size_t contours, vertices;
};

//! Throws unless our functions and findContours agree on `mask`.
Census checkAgreement(const cv::Mat& mask, int method);

//! The vertices and the invalid rings of approxPolyDP and approxContours. A ring is invalid if it has fewer than three
//! vertices, or touches or crosses itself. Throws if any of ours meet.
std::map<std::string, double> countThinned(const cv::Mat& mask);

std::vector<Contender> listContenders(const cv::Mat& mask, int method, const Census& census);

} // namespace bench

#endif
