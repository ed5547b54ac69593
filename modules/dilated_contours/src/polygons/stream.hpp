// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

// Traces strips one after the other.

#ifndef OPENCV_DILATED_CONTOURS_STREAM_HPP
#define OPENCV_DILATED_CONTOURS_STREAM_HPP

#include "polygons/open_strips.hpp"

namespace cv::dilated {

class PolygonStream
{
public:
    explicit PolygonStream(const PolygonStyle& style_) : style(style_) {}

    //! The request must be valid, and have the options of the first. Throws, and stays as it was, for another width.
    PolygonSet add(const Request& request);

    //! The next strip begins a new image.
    PolygonSet finish();

private:
    void checkIsWhole() const;

    const PolygonStyle style;
    std::optional<OpenStrips> above;
    bool isBroken = false; // by an exception in the middle of a join
};

} // namespace cv::dilated

#endif
