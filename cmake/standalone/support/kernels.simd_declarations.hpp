// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

#ifndef OPENCV_DILATED_CONTOURS_KERNELS_SIMD_DECLARATIONS_HPP
#define OPENCV_DILATED_CONTOURS_KERNELS_SIMD_DECLARATIONS_HPP

// Stands in for the header that OpenCV's build generates under this name.

#ifdef DILATED_CONTOURS_DISPATCH_X86

namespace cv::dilated {
namespace opt_AVX512_SKX {
const Kernels& vectorKernels();
}
namespace opt_AVX2 {
const Kernels& vectorKernels();
}
} // namespace cv::dilated

#define CV_CPU_DISPATCH(function, arguments, modes)                                                                    \
    return (checkHardwareSupport(CV_CPU_AVX512_SKX) ? opt_AVX512_SKX::function                                         \
            : checkHardwareSupport(CV_CPU_AVX2)     ? opt_AVX2::function                                               \
                                                    : cpu_baseline::function)arguments

#else

#define CV_CPU_DISPATCH(function, arguments, modes) return cpu_baseline::function arguments

#endif

#endif
