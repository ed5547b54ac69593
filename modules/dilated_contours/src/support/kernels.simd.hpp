// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

// Compiled once for each instruction set. This is the only file that knows vector types.

#ifdef __OPENCV_BUILD
#include "opencv2/core/hal/intrin.hpp"
#else
#include "standalone_dispatch.hpp"
#endif
#include "support/kernel_table.hpp"

namespace cv::dilated {
CV_CPU_OPTIMIZATION_NAMESPACE_BEGIN

const Kernels& vectorKernels();

#ifndef CV_CPU_OPTIMIZATION_DECLARATIONS_ONLY

namespace {

#if CV_SIMD

#if CV_VERSION_MAJOR == 4 && CV_VERSION_MINOR < 9
// Older releases have operators only, and newer ones functions only.
template <class Vector>
Vector v_add(const Vector& a, const Vector& b)
{
    return a + b;
}

template <class Vector>
Vector v_mul(const Vector& a, const Vector& b)
{
    return a * b;
}

template <class Vector>
Vector v_and(const Vector& a, const Vector& b)
{
    return a & b;
}

template <class Vector>
Vector v_or(const Vector& a, const Vector& b)
{
    return a | b;
}

template <class Vector>
Vector v_xor(const Vector& a, const Vector& b)
{
    return a ^ b;
}

template <class Vector>
Vector v_eq(const Vector& a, const Vector& b)
{
    return a == b;
}
#endif

struct Lanes
{
    static constexpr int BYTES = CV_SIMD_WIDTH;

    //! One vector of bytes in which a pixel is non-zero if it passes the test.
    template <class Pixel, PixelTest Test>
    static v_uint8 load(const uchar* pixels)
    {
        constexpr Word ONE_IN_EACH = ~Word(0) / Pixel(~Word(0)), SIGNS = ONE_IN_EACH << (8 * sizeof(Pixel) - 1);
        const v_uint8 bytes = vx_load(pixels);
        if constexpr (Test == PixelTest::NonZeroFloat)
            return v_and(bytes, v_reinterpret_as_u8(vx_setall_u64(~SIGNS)));
        else if constexpr (Test == PixelTest::DiffersFromNext)
            return v_xor(bytes, vx_load(pixels + sizeof(Pixel)));
        else
            return bytes;
    }

    //! Narrows `Vectors` vectors to one. A saturating pack halves pixels of any size and never makes one zero.
    template <class Pixel, PixelTest Test, int Vectors>
    static v_uint8 narrow(const uchar* pixels)
    {
        if constexpr (Vectors == 1)
        {
            return load<Pixel, Test>(pixels);
        }
        else
        {
            const v_uint8 low = narrow<Pixel, Test, Vectors / 2>(pixels);
            const v_uint8 high = narrow<Pixel, Test, Vectors / 2>(pixels + BYTES * (Vectors / 2));
            return v_reinterpret_as_u8(v_pack(v_reinterpret_as_s16(low), v_reinterpret_as_s16(high)));
        }
    }

    template <class Pixel, PixelTest Test>
    static Word test(const uchar* pixels)
    {
        constexpr Word LANE_BITS = ~Word(0) >> (WORD_BITS - BYTES); // v_signmask of 32 lanes sign-extends
        Word zeros = 0;
        for (int x = 0; x < WORD_BITS; x += BYTES)
        {
            const v_uint8 bytes = narrow<Pixel, Test, sizeof(Pixel)>(pixels + sizeof(Pixel) * x);
            zeros |= (Word(v_signmask(v_eq(bytes, vx_setzero_u8()))) & LANE_BITS) << x;
        }
        return ~zeros;
    }

    static v_uint64 load(const std::uint64_t* values) { return vx_load(reinterpret_cast<const uint64*>(values)); }

    static constexpr int WORDS = BYTES / sizeof(Word);

    //! Returns a bit for each word that has an edge.
    static Word markEdges(const Word* foreground, Word* edges)
    {
        const v_uint64 pixels = load(foreground), carries = v_shr<WORD_BITS - 1>(load(foreground - 1));
        const v_uint64 marks = v_xor(pixels, v_xor(v_shl<1>(pixels), carries));
        v_store(reinterpret_cast<uint64*>(edges), marks);
        const v_uint32 folded = v_reinterpret_as_u32(v_or(marks, v_shl<32>(marks))); // into each word's upper half
        return Word(v_signmask(v_reinterpret_as_s64(v_eq(folded, vx_setzero_u32())))) ^ ((1U << WORDS) - 1);
    }

    static constexpr int VERTICES = BYTES / sizeof(Vertex);

    static void shiftLeading(const Vertex* leading, Vertex shift, Vertex* out)
    {
        for (int i = 0; i < VertexRule::LEADING; i += VERTICES)
            v_store(reinterpret_cast<uint64*>(out + i), v_add(load(leading + i), vx_setall_u64(shift)));
    }

    //! PointFormat::TO_INT
    static void convert(const Vertex* vertices, Vertex shift, int* points)
    {
        const v_uint32 pixels = v_shr<1>(v_reinterpret_as_u32(load(vertices)));
        v_store(points, v_add(v_reinterpret_as_s32(pixels), v_reinterpret_as_s32(vx_setall_u64(shift))));
    }

    //! PointFormat::TO_FLOAT_HALVES
    static void convert(const Vertex* vertices, Vertex shift, float* points)
    {
        const v_int32 halves = v_add(v_reinterpret_as_s32(load(vertices)), v_reinterpret_as_s32(vx_setall_u64(shift)));
        v_store(points, v_mul(v_cvt_f32(halves), vx_setall_f32(0.5F)));
    }
};

#else

using Lanes = ScalarLanes<struct WithoutFixedWidthVectors>;

#endif

} // namespace

const Kernels& vectorKernels()
{
    return KERNEL_TABLE<Lanes>;
}

#endif

CV_CPU_OPTIMIZATION_NAMESPACE_END
} // namespace cv::dilated
