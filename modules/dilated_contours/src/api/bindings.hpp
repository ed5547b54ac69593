// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

// All that the extension of the pip package uses beyond the public header.

#ifndef OPENCV_DILATED_CONTOURS_BINDINGS_HPP
#define OPENCV_DILATED_CONTOURS_BINDINGS_HPP

#include "api/arguments.hpp"
#include "api/containers.hpp"
#include "api/extract.hpp"
#include "api/polygonizer.hpp"
#include "support/tasks.hpp"
#include "vertices/emit.hpp"

#endif
