// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

// Shifts and converts vertices with vectors. Compiled once for each instruction set.

#include "support/vectors.hpp"
#include "vertices/emit_loops.hpp"

namespace cv::dilated {
CV_CPU_OPTIMIZATION_NAMESPACE_BEGIN

const EmitKernels& vectorEmitKernels();

#ifndef CV_CPU_OPTIMIZATION_DECLARATIONS_ONLY

namespace {

#if CV_SIMD

struct Lanes
{
    static constexpr int VERTICES = CV_SIMD_WIDTH / sizeof(Vertex);

    static v_uint64 load(const Vertex* vertices) { return vx_load(reinterpret_cast<const uint64*>(vertices)); }

    static void shiftRamp(const Ramp& ramp, Vertex shift, Vertex* out)
    {
        for (int i = 0; i < Ramp::LEADING; i += VERTICES)
            v_store(reinterpret_cast<uint64*>(out + i), v_add(load(ramp.leading + i), vx_setall_u64(shift)));
    }

    static void convert(const Vertex* vertices, Vertex shift, int* points)
    {
        const v_uint32 pixels = v_shr<1>(v_reinterpret_as_u32(load(vertices)));
        v_store(points, v_add(v_reinterpret_as_s32(pixels), v_reinterpret_as_s32(vx_setall_u64(shift))));
    }

    static void convert(const Vertex* vertices, Vertex shift, float* points)
    {
        const v_int32 halves = v_add(v_reinterpret_as_s32(load(vertices)), v_reinterpret_as_s32(vx_setall_u64(shift)));
        v_store(points, v_mul(v_cvt_f32(halves), vx_setall_f32(0.5F)));
    }
};

#else

using Lanes = ScalarEmitLanes<struct WithoutFixedWidthVectors>;

#endif

} // namespace

const EmitKernels& vectorEmitKernels()
{
    return EMIT_KERNELS<Lanes>;
}

#endif

CV_CPU_OPTIMIZATION_NAMESPACE_END
} // namespace cv::dilated
