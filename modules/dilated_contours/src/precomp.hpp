// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

// What every source of the module includes first.

#ifndef OPENCV_DILATED_CONTOURS_PRECOMP_HPP
#define OPENCV_DILATED_CONTOURS_PRECOMP_HPP

#include "opencv2/dilated_contours.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <cstring>
#include <utility>
#include <vector>

#endif
