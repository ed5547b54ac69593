// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

#include "precomp.hpp"

#include "support/kernels.simd.hpp"
#include "support/kernels.simd_declarations.hpp"

namespace cv::dilated {
namespace {
struct Unoptimized;
}

const Kernels& selectKernels()
{
    if (!useOptimized())
        return KERNEL_TABLE<ScalarLanes<Unoptimized>>;
    CV_CPU_DISPATCH(vectorKernels, (), CV_CPU_DISPATCH_MODES_ALL);
}

} // namespace cv::dilated
