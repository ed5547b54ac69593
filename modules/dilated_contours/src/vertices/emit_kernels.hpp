// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

// The inner loops that turn steps into points.

#ifndef OPENCV_DILATED_CONTOURS_EMIT_KERNELS_HPP
#define OPENCV_DILATED_CONTOURS_EMIT_KERNELS_HPP

#include "vertices/point_format.hpp"

namespace cv::dilated {

//! Where the points of some trails go. A hole starts with the last edge of its first line, so the vertices before that
//! belong at its end.
struct Destination
{
    unsigned char* points;
    std::ptrdiff_t movedCount; //!< how many of the first vertices go to `moved` instead
    unsigned char* moved;
};

//! Compiled once for each instruction set.
struct EmitKernels
{
    //! Writes the vertices of `trails`, and nothing after them. Indexed by VertexRules::kind.
    void (*emitTrails[3])(const Trails& trails, const VertexRules& rules, const PointFormat& format, Destination& to);

    PointFormat::Convert toIntegers; //!< adds `shift` in pixels
    PointFormat::Convert toHalves;   //!< gives floats, and adds `shift` in half pixels
};

//! The fastest kernels that this processor runs, or the scalar ones after setUseOptimized(false).
const EmitKernels& selectEmitKernels();

} // namespace cv::dilated

#endif
