// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

#include "precomp.hpp"

#include "vertices/emit_kernels.simd.hpp"
#include "vertices/emit_kernels.simd_declarations.hpp"

namespace cv::dilated {
namespace {
struct Unoptimized;
}

const EmitKernels& selectEmitKernels()
{
    if (!useOptimized())
        return EMIT_KERNELS<ScalarEmitLanes<Unoptimized>>;
    CV_CPU_DISPATCH(vectorEmitKernels, (), CV_CPU_DISPATCH_MODES_ALL);
}

} // namespace cv::dilated
