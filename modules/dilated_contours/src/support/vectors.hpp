// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

// OpenCV's universal intrinsics, under the same names in every release and build.

#ifndef OPENCV_DILATED_CONTOURS_VECTORS_HPP
#define OPENCV_DILATED_CONTOURS_VECTORS_HPP

#ifdef __OPENCV_BUILD
#include "opencv2/core/hal/intrin.hpp"
#else
#include "standalone_dispatch.hpp"
#endif

#if CV_VERSION_MAJOR == 4 && CV_VERSION_MINOR < 9
// Older releases have operators only, and newer ones functions only.
namespace cv::dilated {

template <class Vector>
static inline Vector v_add(const Vector& a, const Vector& b)
{
    return a + b;
}

template <class Vector>
static inline Vector v_sub(const Vector& a, const Vector& b)
{
    return a - b;
}

template <class Vector>
static inline Vector v_mul(const Vector& a, const Vector& b)
{
    return a * b;
}

template <class Vector>
static inline Vector v_and(const Vector& a, const Vector& b)
{
    return a & b;
}

template <class Vector>
static inline Vector v_or(const Vector& a, const Vector& b)
{
    return a | b;
}

template <class Vector>
static inline Vector v_xor(const Vector& a, const Vector& b)
{
    return a ^ b;
}

template <class Vector>
static inline Vector v_eq(const Vector& a, const Vector& b)
{
    return a == b;
}

template <class Vector>
static inline Vector v_gt(const Vector& a, const Vector& b)
{
    return a > b;
}

} // namespace cv::dilated
#endif

#endif
