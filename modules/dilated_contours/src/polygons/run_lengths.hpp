// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

// COCO's run-length masks: column by column, the lengths of background and foreground in turn.

#ifndef OPENCV_DILATED_CONTOURS_RUN_LENGTHS_HPP
#define OPENCV_DILATED_CONTOURS_RUN_LENGTHS_HPP

#include "polygons/crossings.hpp"

#include <string>
#include <string_view>

namespace cv::dilated {

using RunLengths = std::vector<std::int64_t>;

//! Throws if the text is corrupt.
RunLengths parseRunLengths(std::string_view text);

std::string formatRunLengths(const RunLengths& runs);

//! Of the pixels whose centres are inside the rings.
RunLengths runLengthsOf(const Rings& rings, std::int64_t rows, std::int64_t cols);

//! A mask without the rows and columns that only repeat the one before. It has the same corners in the same order.
struct SqueezedMask
{
    Mat pixels;
    std::vector<int> xs, ys; //!< where each of its lines between columns and rows lies in the whole mask
};

//! Throws unless the runs cover exactly `size`.
SqueezedMask squeeze(const RunLengths& runs, Size size);

} // namespace cv::dilated

#endif
