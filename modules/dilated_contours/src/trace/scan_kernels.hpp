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

//! For each word of some BitRows, the corners above it at which stretches end.
struct Ends
{
    Word *lefts, *rights;
    Word* busy;           //!< a bit for each word that has any
    const Corner* firsts; //!< the first corner of each word, if the rows began at y = 0
};

//! Which of the four pixels around a junction are equal. a and b are above it, and c and d below.
enum Pattern : unsigned
{
    AB = 1,
    BC = 2,
    CD = 4,
    AD = 8,
    AC = 16,
    BD = 32,
    C_IS_BACKGROUND = 64,
    D_IS_BACKGROUND = 128,
    PATTERNS = 256
};

//! Two rows of labels, each with one more pixel at either end.
struct LabelRows
{
    const unsigned char *above, *below;
    std::uint64_t background;
};

//! Compiled once for each instruction set.
struct ScanKernels
{
    //! For one size of pixels. All but the last fill wordsPerRow(count) words, with zeros from bit `count` on.
    struct Packers
    {
        using Foreground = void (*)(const unsigned char* pixels, int count, const BitRanges& ranges, Word* words);
        Foreground nonZeroIntegers, nonZeroFloats, inRanges; //!< only the last reads `ranges`
        void (*differences)(const unsigned char* pixels, const unsigned char* others, int count, Word* words);
        void (*patterns)(const LabelRows& rows, const Corner* junctions, int count, unsigned char* patterns);
    };
    Packers packers[4]; //!< for pixels of 1, 2, 4 and 8 bytes

    void (*findEnds)(const BitRows& rows, const Ends& ends);

    //! Appends the left and the right end of each stretch, in raster order, and clears the bits of `ends.busy` that it
    //! is done with. Returns false if it stopped because CORNERS_PER_WORD more did not fit below `capacity`.
    bool (*listCorners)(const BitRows& rows, const Ends& ends, Corner* corners, int sizes[2], int capacity);

    //! Appends the junctions above row `y` of a label image, from `word` on, until CORNERS_PER_WORD more do not fit.
    void (*listJunctions)(const Word* differences, const Word* const changes[2], int stride, int y, int& word,
                          Corner* corners, int& size, int capacity);

    //! As memcpy, but it fetches what follows in the image.
    void (*copyRow)(const unsigned char* from, std::size_t bytes, unsigned char* to);

    static constexpr int CORNERS_PER_WORD = 2 * WORD_BITS + 16;

    const Packers& packersFor(int pixelSize) const { return packers[lowestBit(Word(pixelSize))]; }
};

//! The fastest kernels that this processor runs, or the scalar ones after setUseOptimized(false).
const ScanKernels& selectScanKernels();

} // namespace cv::dilated

#endif
