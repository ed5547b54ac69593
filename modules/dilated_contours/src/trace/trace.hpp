// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

#ifndef OPENCV_DILATED_CONTOURS_TRACE_HPP
#define OPENCV_DILATED_CONTOURS_TRACE_HPP

#include "trace/edge_table.hpp"
#include "trace/strip.hpp"
#include "vertices/vertex_rules.hpp"

namespace cv::dilated {

//! Follows the links of `table`, which it uses up, into `strip`. `labelRuns` is null for a mask.
void traceStrip(EdgeTable& table, const LabelRun* labelRuns, VertexRules rules, Strip& strip);

} // namespace cv::dilated

#endif
