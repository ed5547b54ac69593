// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

#ifndef OPENCV_DILATED_CONTOURS_STANDALONE_DISPATCH_HPP
#define OPENCV_DILATED_CONTOURS_STANDALONE_DISPATCH_HPP

// Outside OpenCV's build only this header widens the intrinsics to the compiler's flags.
#include "opencv2/core/simd_intrinsics.hpp"

#ifndef CV_CPU_OPTIMIZATION_NAMESPACE_BEGIN
#ifdef CV_CPU_DISPATCH_MODE
#define CV_CPU_OPTIMIZATION_NAMESPACE_BEGIN                                                                            \
    namespace __CV_CAT(opt_, CV_CPU_DISPATCH_MODE)                                                                     \
    {
#else
#define CV_CPU_OPTIMIZATION_NAMESPACE_BEGIN namespace cpu_baseline {
#endif
#define CV_CPU_OPTIMIZATION_NAMESPACE_END }
#endif

#if defined DILATED_CONTOURS_DISPATCH_AVX512_SKX
#define CV_CPU_DISPATCH(function, arguments, modes)                                                                    \
    return (checkHardwareSupport(CV_CPU_AVX512_SKX) ? opt_AVX512_SKX::function                                         \
            : checkHardwareSupport(CV_CPU_AVX2)     ? opt_AVX2::function                                               \
                                                    : cpu_baseline::function)arguments
#elif defined DILATED_CONTOURS_DISPATCH_AVX2
#define CV_CPU_DISPATCH(function, arguments, modes)                                                                    \
    return (checkHardwareSupport(CV_CPU_AVX2) ? opt_AVX2::function : cpu_baseline::function)arguments
#else
#define CV_CPU_DISPATCH(function, arguments, modes) return cpu_baseline::function arguments
#endif

#endif
