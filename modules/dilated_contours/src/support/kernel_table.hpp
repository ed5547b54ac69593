// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

#ifndef OPENCV_DILATED_CONTOURS_KERNEL_TABLE_HPP
#define OPENCV_DILATED_CONTOURS_KERNEL_TABLE_HPP

#include "vertices/emit_kernel.hpp"
#include "trace/scan_kernel.hpp"

namespace cv::dilated {

template <class Lanes, class Pixel>
constexpr Kernels::Packers PACKERS = {packRow<Lanes, Pixel, PixelTest::NonZeroInteger>,
                                      packRow<Lanes, Pixel, PixelTest::NonZeroFloat>,
                                      packRow<Lanes, Pixel, PixelTest::DiffersFromNext>};

//! Every kernel, instantiated for one instruction set.
template <class Lanes>
constexpr Kernels KERNEL_TABLE = {
    {PACKERS<Lanes, std::uint8_t>, PACKERS<Lanes, std::uint16_t>, PACKERS<Lanes, std::uint32_t>,
     PACKERS<Lanes, std::uint64_t>},
    listEdges<Lanes>,
    {{emitPieces<Lanes, false, int, PointFormat::TO_INT>, emitPieces<Lanes, false, float, PointFormat::TO_FLOAT_HALVES>,
      emitPieces<Lanes, false, float, PointFormat::TO_FLOAT>, emitPieces<Lanes, false, double, PointFormat::TO_DOUBLE>},
     {emitPieces<Lanes, true, int, PointFormat::TO_INT>, emitPieces<Lanes, true, float, PointFormat::TO_FLOAT_HALVES>,
      emitPieces<Lanes, true, float, PointFormat::TO_FLOAT>, emitPieces<Lanes, true, double, PointFormat::TO_DOUBLE>}}};

//! The scalar twin of the lanes in kernels.simd.hpp. `Tag` is any type local to the instantiating file.
template <class Tag>
struct ScalarLanes
{
    template <class Pixel, PixelTest Test>
    static Word test(const uchar* pixels)
    {
        const auto load = [pixels](int x) {
            Pixel pixel;
            std::memcpy(&pixel, pixels + sizeof(Pixel) * x, sizeof(Pixel));
            return pixel;
        };
        Word bits = 0;
        for (int x = 0; x < WORD_BITS; ++x)
        {
            Pixel tested = load(x);
            if constexpr (Test == PixelTest::NonZeroFloat)
                tested = Pixel(tested << 1);
            if constexpr (Test == PixelTest::DiffersFromNext)
                tested ^= load(x + 1);
            bits |= Word(tested != 0) << x;
        }
        return bits;
    }

    static constexpr int WORDS = 1;

    static Word markEdges(const Word* foreground, Word* edges)
    {
        *edges = foreground[0] ^ (foreground[0] << 1 | foreground[-1] >> (WORD_BITS - 1));
        return *edges != 0;
    }

    static constexpr int VERTICES = 1;

    static void shiftLeading(const Vertex* leading, Vertex shift, Vertex* out)
    {
        for (int i = 0; i < VertexRule::LEADING; ++i)
            out[i] = leading[i] + shift;
    }
};

} // namespace cv::dilated

#endif
