// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

// The objects of GeoJSON, COCO and YOLO as text.

#ifndef OPENCV_DILATED_CONTOURS_TEXT_FORMATS_HPP
#define OPENCV_DILATED_CONTOURS_TEXT_FORMATS_HPP

#include "extension.hpp"

namespace extension {

void defineTextFormats(nb::module_& module);

} // namespace extension

#endif
