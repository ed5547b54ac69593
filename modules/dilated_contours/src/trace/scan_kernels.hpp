// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

// The inner loops that turn pixels into bits, and bits into corners.

#ifndef OPENCV_DILATED_CONTOURS_SCAN_KERNELS_HPP
#define OPENCV_DILATED_CONTOURS_SCAN_KERNELS_HPP

#include "support/bits.hpp"
#include "trace/step.hpp"

namespace cv::dilated {

//! The pixels whose bits, read as an unsigned number, lie in one of two ranges. A range may wrap around.
struct BitRanges
{
    std::uint64_t first[2], count[2];
};

//! Whole rows of foreground bits, one after the other. The row before the first, and the word before that, are read.
struct BitRows
{
    const Word* words;
    int stride, firstY, count;
};

//! Compiled once for each instruction set.
struct ScanKernels
{
    //! Each fills wordsPerRow(count) words, with zeros from bit `count` on.
    struct Packers
    {
        using Foreground = void (*)(const unsigned char* pixels, int count, const BitRanges& ranges, Word* words);
        Foreground nonZeroIntegers, nonZeroFloats, inRanges; //!< only the last reads `ranges`
        void (*differences)(const unsigned char* pixels, const unsigned char* others, int count, Word* words);
    };
    Packers packers[4]; //!< for pixels of 1, 2, 4 and 8 bytes

    //! Lists the first corner of each word that may hold the end of a stretch. Returns the end of the list.
    Corner* (*findBusyWords)(const BitRows& rows, Corner* busy);

    //! Appends the left and the right end of each stretch in the words from `busy` to `end`, in raster order, for as
    //! long as CORNERS_PER_WORD more fit below `capacity`. Returns the first word that it left.
    const Corner* (*listCorners)(const BitRows& rows, const Corner* busy, const Corner* end, Corner* corners,
                                 int sizes[2], int capacity);
    static constexpr int CORNERS_PER_WORD = 2 * WORD_BITS + 16;

    const Packers& packersFor(int pixelSize) const { return packers[lowestBit(Word(pixelSize))]; }
};

//! The fastest kernels that this processor runs, or the scalar ones after setUseOptimized(false).
const ScanKernels& selectScanKernels();

} // namespace cv::dilated

#endif
