// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

// Turns values into labels by several levels.

#ifndef OPENCV_DILATED_CONTOURS_ZONES_HPP
#define OPENCV_DILATED_CONTOURS_ZONES_HPP

#include "trace/pixels.hpp"

#include <vector>

namespace cv::dilated {

//! The bytes of an unsigned label that can count so many levels.
inline int zoneSize(std::size_t levelCount)
{
    return levelCount <= UINT8_MAX ? 1 : 4;
}

/** The zone of a value is the number of levels that it is above. The comparison is exact for every type.

@param levels Ascending, and none is NaN.
@param zones Receives zoneSize bytes for each pixel, without gaps between rows.
@param mask A byte for each pixel, likewise, which is cleared where the value is NaN. Integers need none.
@return Whether any value is NaN. */
bool findZones(const ImageView& values, const std::vector<double>& levels, uchar* zones, uchar* mask);

} // namespace cv::dilated

#endif
