// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

// Decides which pixels of a mask are foreground.

#ifndef OPENCV_DILATED_CONTOURS_FOREGROUND_HPP
#define OPENCV_DILATED_CONTOURS_FOREGROUND_HPP

#include "trace/request.hpp"
#include "trace/scan_kernels.hpp"

namespace cv::dilated {

class Foreground
{
public:
    Foreground(const Request& request, const ScanKernels& kernels);

    //! Fills wordsPerRow words with the bits of one row of the request's image.
    void pack(const uchar* pixels, Word* words) const;

private:
    ScanKernels::Packers::Foreground packer;
    BitRanges ranges{};
    int cols;
    bool isEverything = false; // which no range can say
};

//! The value of a pixel. Only 64-bit integers are rounded.
using PixelReader = double (*)(const uchar* pixel);
PixelReader pixelReaderFor(const ImageView& image);

//! Row `y` of a request that has a level, as doubles that are above the level exactly where its pixels are.
void readValues(const Request& request, int y, double* values);

} // namespace cv::dilated

#endif
