// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

#include "precomp.hpp"

#include "trace/scan_kernels.simd.hpp"
#include "trace/scan_kernels.simd_declarations.hpp"

namespace cv::dilated {
namespace {
struct Unoptimized;
}

const ScanKernels& selectScanKernels()
{
    if (!useOptimized())
        return SCAN_KERNELS<ScalarScanLanes<Unoptimized>>;
    CV_CPU_DISPATCH(vectorScanKernels, (), CV_CPU_DISPATCH_MODES_ALL);
}

} // namespace cv::dilated
