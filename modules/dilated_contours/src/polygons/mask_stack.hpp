// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

// Makes the objects of many separate masks, one task for each.

#ifndef OPENCV_DILATED_CONTOURS_MASK_STACK_HPP
#define OPENCV_DILATED_CONTOURS_MASK_STACK_HPP

#include "polygons/collector.hpp"
#include "polygons/run_lengths.hpp"

#include <variant>

namespace cv::dilated {

struct EncodedMask
{
    std::variant<RunLengths, std::string> runs;
    Size size;
    int connectivity;
};

//! A valid request that is not for labels, or run lengths.
using AnyMask = std::variant<Request, EncodedMask>;

//! The label of each object is the index of its mask.
void buildMasks(const std::vector<AnyMask>& masks, PolygonCollector& collector);

} // namespace cv::dilated

#endif
