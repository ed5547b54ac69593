// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

#ifndef OPENCV_DILATED_CONTOURS_SCAN_KERNEL_HPP
#define OPENCV_DILATED_CONTOURS_SCAN_KERNEL_HPP

#include "support/kernels.hpp"

#include <cstring>

// Turns pixels into bits and bits into edges. `Lanes` supplies the comparison of 64 pixels; it also makes each
// instruction set's copy of these templates a different function.

namespace cv::dilated {

enum class PixelTest
{
    NonZeroInteger,
    NonZeroFloat, //!< ignores the sign bit, so -0 is background and NaN is foreground
    DiffersFromNext
};

template <class Lanes, class Pixel, PixelTest Test>
void packRow(const uchar* pixels, int count, Word* words)
{
    const int whole = count / WORD_BITS, rest = count % WORD_BITS;
    for (int word = 0; word < whole; ++word)
        words[word] = Lanes::template test<Pixel, Test>(pixels + sizeof(Pixel) * WORD_BITS * word);

    // Nothing after the row may be read: it belongs to a parent image, or to nobody.
    if (rest == 0)
    {
        words[whole] = 0;
    }
    else if (whole > 0)
    {
        const uchar* last = pixels + sizeof(Pixel) * (count - WORD_BITS);
        words[whole] = Lanes::template test<Pixel, Test>(last) >> (WORD_BITS - rest);
    }
    else
    {
        uchar padded[sizeof(Pixel) * (WORD_BITS + 1)] = {};
        std::memcpy(padded, pixels, sizeof(Pixel) * (rest + (Test == PixelTest::DiffersFromNext)));
        words[0] = Lanes::template test<Pixel, Test>(padded) & ((Word(1) << rest) - 1);
    }
}

//   column          0 1 2 3 4 5 6
//   foreground      0 1 1 1 0 1 0
//   left neighbour  0 0 1 1 1 0 1
//   edges           0 1 0 0 1 1 1
template <class Lanes>
Edge* listEdges(const Word* foreground, int wordCount, int firstX, Edge* edges)
{
    Word marks[Kernels::LISTED_WORDS], occupied = 0;
    for (int word = 0; word < wordCount; word += Lanes::WORDS)
        occupied |= Lanes::markEdges(foreground + word, marks + word) << word;
    occupied &= ~Word(0) >> (WORD_BITS - wordCount);

    constexpr Word KEEPS_NON_ZERO = Word(1) << (WORD_BITS - 1);
    for (; occupied != 0; occupied &= occupied - 1)
    {
        const int word = lowestBit(occupied), x = firstX + word * WORD_BITS;
        Word bits = marks[word];
        Edge* out = edges;
        edges += countBits(bits);
        const auto writeNext = [&] {
            out++->x = x + lowestBit(bits | KEEPS_NON_ZERO);
            bits &= bits - 1;
        };
        // Writing a few too many costs less than mispredicting how many there are. Most words have one or two.
        writeNext();
        writeNext();
        while (out < edges)
        {
            for (int i = 0; i < Kernels::LIST_OVERRUN; ++i)
                writeNext();
        }
    }
    return edges;
}

} // namespace cv::dilated

#endif
