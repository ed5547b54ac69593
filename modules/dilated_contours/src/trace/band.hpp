// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

#ifndef OPENCV_DILATED_CONTOURS_BAND_HPP
#define OPENCV_DILATED_CONTOURS_BAND_HPP

#include "support/kernels.hpp"
#include "trace/strip.hpp"

namespace cv::dilated {

//! The rows that one task traces, as consecutive strips.
struct Band
{
    std::vector<Strip> strips; //!< those from stripCount on are spare memory
    std::size_t stripCount = 0;
    Rect bounds; //!< of the traced pixels

    std::size_t bytes() const;
};

//! What all bands of one call share.
struct BandJob
{
    const Request& request;
    const Kernels& kernels;
    VertexRules rules;
    const Word* packedImage; //!< see MaskRows::bind
};

//! Scans, links and traces `rows` into `band`.
void traceBand(const BandJob& job, Range rows, Band& band);

} // namespace cv::dilated

#endif
