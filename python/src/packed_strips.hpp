// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

// Open strips as bytes, for the way from one of Dask's workers to another.

#ifndef OPENCV_DILATED_CONTOURS_PACKED_STRIPS_HPP
#define OPENCV_DILATED_CONTOURS_PACKED_STRIPS_HPP

#include "polygons/open_strips.hpp"

#include <string>
#include <string_view>

namespace extension {

using namespace cv::dilated;

std::string pack(const OpenStrips& strips);

//! Throws unless `packed` is what `pack` wrote, in this release and with this byte order.
OpenStrips unpack(std::string_view packed);

//! Puts the release and a checksum before `content`, as `pack` does.
std::string seal(std::string_view content);

//! The content of what `seal` wrote. Throws if the release or the checksum is another.
std::string_view unseal(std::string_view packed);

} // namespace extension

#endif
