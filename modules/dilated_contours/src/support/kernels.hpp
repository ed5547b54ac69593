// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

#ifndef OPENCV_DILATED_CONTOURS_KERNELS_HPP
#define OPENCV_DILATED_CONTOURS_KERNELS_HPP

#include "support/bits.hpp"
#include "trace/edge.hpp"
#include "vertices/point_format.hpp"
#include "trace/strip.hpp"
#include "vertices/vertex_rules.hpp"

namespace cv::dilated {

//! The inner loops, compiled once for each instruction set. Their sources are the *_kernel.hpp files.
struct Kernels
{
    //! Each fills wordsPerRow(count) words, with zeros from bit `count` on.
    using PackRow = void (*)(const uchar* pixels, int count, Word* words);
    struct Packers
    {
        PackRow nonZeroIntegers;
        PackRow nonZeroFloats;
        PackRow changes; //!< bit x tells whether pixel x differs from pixel x + 1, so count + 1 pixels are read
    };
    Packers packers[4]; //!< for pixels of 1, 2, 4 and 8 bytes

    //! Writes the x of the edges in up to LISTED_WORDS words of foreground bits, the first of which is column `firstX`.
    //! Returns the end of those edges, after which it overwrites up to LIST_OVERRUN more. It reads the word before the
    //! first, and up to WORD_OVERRUN after the last.
    Edge* (*listEdges)(const Word* foreground, int wordCount, int firstX, Edge* edges);
    static constexpr int LISTED_WORDS = 64, LIST_OVERRUN = 4, WORD_OVERRUN = 8;

    //! Writes the vertices of consecutive pieces to `points`, and nothing after them.
    using EmitPieces = void (*)(const Piece* const* begin, const Piece* const* end, const VertexRule* rules,
                                const PointFormat& format, void* points);
    EmitPieces emitPieces[2][PointFormat::CONVERSIONS]; //!< indexed by turnsOnly and PointFormat::conversion

    const Packers& packersFor(int pixelSize) const { return packers[lowestBit(Word(pixelSize))]; }
};

//! The fastest kernels that this processor runs, or the scalar ones after setUseOptimized(false).
const Kernels& selectKernels();

} // namespace cv::dilated

#endif
