// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

// Traces the rows of one task.

#ifndef OPENCV_DILATED_CONTOURS_BAND_HPP
#define OPENCV_DILATED_CONTOURS_BAND_HPP

#include "trace/foreground.hpp"
#include "trace/strip.hpp"

namespace cv::dilated {

//! The rows that one task traces, as consecutive strips.
struct Band
{
    std::vector<Strip> strips; //!< those from stripCount on are spare memory
    std::size_t stripCount = 0;

    std::size_t bytes() const;
};

//! What one task is given. It traces the stretches above each of `rows`, so the last band has a row below the image.
struct BandJob
{
    const Request& request;
    const ScanKernels& kernels;
    const Foreground& foreground;
    Detail detail;
    const Word* packedImage; //!< unless null, it stands in for the pixels, with wordsPerRow words for each row
    Range rows;
    //! Copies of the row before `rows` and of their last, if another band reads them too. Both bands must see the same
    //! pixels, even if the image changes.
    const uchar* seams[2];

    //! Null outside the image.
    const uchar* pixels(int y) const
    {
        if (y < 0 || y >= request.image.rows)
            return nullptr;
        const uchar* const seam = y < rows.start ? seams[0] : y + 1 == rows.end ? seams[1] : nullptr;
        return seam ? seam : request.image.row(y);
    }
};

//! Scans, links and walks the job's rows into `band`. Each row is read once.
void traceBand(const BandJob& job, Band& band);

} // namespace cv::dilated

#endif
