// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

// Compares 64 pixels with vectors. Compiled once for each instruction set.

#include "support/vectors.hpp"
#include "trace/scan_loops.hpp"

#include <type_traits>

namespace cv::dilated {
CV_CPU_OPTIMIZATION_NAMESPACE_BEGIN

const ScanKernels& vectorScanKernels();

#ifndef CV_CPU_OPTIMIZATION_DECLARATIONS_ONLY

namespace {

#if CV_SIMD

struct Lanes
{
    static constexpr int BYTES = CV_SIMD_WIDTH;

    //! Narrows `Vectors` vectors to one in which a pixel is a non-zero byte if it passes the test. A saturating pack
    //! halves pixels of any size and never makes one zero.
    template <class Pixel, PixelTest Test, int Vectors>
    static v_uint8 narrow(const uchar* pixels, const uchar* others)
    {
        if constexpr (Vectors > 1)
        {
            constexpr int HALF = BYTES * (Vectors / 2);
            const v_uint8 low = narrow<Pixel, Test, Vectors / 2>(pixels, others);
            const v_uint8 high = narrow<Pixel, Test, Vectors / 2>(pixels + HALF, others + HALF);
            return v_reinterpret_as_u8(v_pack(v_reinterpret_as_s16(low), v_reinterpret_as_s16(high)));
        }
        else if constexpr (Test == PixelTest::NonZeroFloat)
        {
            constexpr Word ONE_IN_EACH = ~Word(0) / Pixel(~Word(0)), SIGNS = ONE_IN_EACH << (8 * sizeof(Pixel) - 1);
            return v_and(vx_load(pixels), v_reinterpret_as_u8(vx_setall_u64(~SIGNS)));
        }
        else if constexpr (Test == PixelTest::Differs)
        {
            return v_xor(vx_load(pixels), vx_load(others));
        }
        else
        {
            return vx_load(pixels);
        }
    }

    template <class Pixel, PixelTest Test>
    static Word test(const uchar* pixels, const uchar* others)
    {
        constexpr Word LANE_BITS = ~Word(0) >> (WORD_BITS - BYTES); // v_signmask of 32 lanes sign-extends
        Word zeros = 0;
        for (int x = 0; x < WORD_BITS; x += BYTES)
        {
            const std::size_t at = sizeof(Pixel) * x;
            const v_uint8 bytes = narrow<Pixel, Test, sizeof(Pixel)>(pixels + at, others + at);
            zeros |= (Word(v_signmask(v_eq(bytes, vx_setzero_u8()))) & LANE_BITS) << x;
        }
        return ~zeros;
    }

    // The four pixels are compared with two shifted copies of themselves, all at once. Lane i gives bit i, since
    // every processor that has these vectors is little-endian.
    //
    //   a b c d   a b c d
    //   b c d a   c d g g      g is the background
    template <class Pixel>
    static unsigned patternAt(const uchar* above, const uchar* below, Pixel background)
    {
        if constexpr (sizeof(Pixel) <= 2)
        {
            using Pair = std::conditional_t<sizeof(Pixel) == 1, std::uint16_t, std::uint32_t>;
            using Four = std::conditional_t<sizeof(Pixel) == 1, std::uint32_t, std::uint64_t>;
            constexpr int BITS = 8 * sizeof(Pixel);
            Pair upper, lower;
            std::memcpy(&upper, above, sizeof(Pair));
            std::memcpy(&lower, below, sizeof(Pair));
            const Four all = upper | Four(lower) << 2 * BITS;
            const Four around = all ^ (all >> BITS | all << 3 * BITS);
            const Four down = all ^ (lower | (Four(background) << BITS | background) << 2 * BITS);
            if constexpr (sizeof(Pixel) == 1)
                return unsigned(
                    v_signmask(v_eq(v_reinterpret_as_u8(v_uint64x2(around | uint64(down) << 32, 0)), v_setzero_u8())));
            else
                return unsigned(v_signmask(v_eq(v_reinterpret_as_u16(v_uint64x2(around, down)), v_setzero_u16())));
        }
        else
        {
            return ScalarScanLanes<Lanes>::patternAt(above, below, background);
        }
    }
};

#else

using Lanes = ScalarScanLanes<struct WithoutFixedWidthVectors>;

#endif

} // namespace

const ScanKernels& vectorScanKernels()
{
    return SCAN_KERNELS<Lanes>;
}

#endif

CV_CPU_OPTIMIZATION_NAMESPACE_END
} // namespace cv::dilated
