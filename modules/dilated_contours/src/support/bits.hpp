// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

#ifndef OPENCV_DILATED_CONTOURS_BITS_HPP
#define OPENCV_DILATED_CONTOURS_BITS_HPP

#include <cstdint>

// These are static so that the linker cannot hand one instruction set's copy to another's callers.

namespace cv::dilated {

//! Bit i of a row's word w stands for column 64 w + i.
using Word = std::uint64_t;
constexpr int WORD_BITS = 64;

//! A row always has a spare bit after its last pixel, where a run that touches the border ends.
static inline int wordsPerRow(int cols)
{
    return cols / WORD_BITS + 1;
}

static inline int countBits(Word word)
{
#if defined __POPCNT__ || (defined __GNUC__ && !defined __x86_64__ && !defined __i386__)
    return __builtin_popcountll(word);
#else
    // Without the instruction, the builtin would be a library call. Sum by pairs, nibbles and bytes.
    word -= (word >> 1) & 0x5555555555555555;
    word = (word & 0x3333333333333333) + ((word >> 2) & 0x3333333333333333);
    return int((((word + (word >> 4)) & 0x0F0F0F0F0F0F0F0F) * 0x0101010101010101) >> 56);
#endif
}

//! `word` must not be zero.
static inline int lowestBit(Word word)
{
#ifdef __GNUC__
    return __builtin_ctzll(word);
#else
    return countBits(~word & (word - 1));
#endif
}

} // namespace cv::dilated

#endif
