// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

// Slides each vertex along its gate, to where the values of the image meet a level.

#ifndef OPENCV_DILATED_CONTOURS_LEVEL_HPP
#define OPENCV_DILATED_CONTOURS_LEVEL_HPP

#include "vertices/point_format.hpp"

namespace cv::dilated {

class LevelFinder
{
public:
    explicit LevelFinder(const Request& request)
        : image(request.image), level(request.level.value_or(0)), read(pixelReaderFor(request.image))
    {
    }

    //! How far from the first centre of a gate, the left or upper one, its vertex lies. `midpoint` is the dilated
    //! vertex. The result keeps MARGIN from both centres, so that no later rounding moves it onto one.
    double shareAt(Vertex midpoint) const;

    static constexpr double MARGIN = 1.0 / 1024;

private:
    const ImageView image;
    const double level;
    const PixelReader read;
};

//! The conversion for points of CV_32F or CV_64F.
PointFormat::Convert slideToLevel(int depth);

} // namespace cv::dilated

#endif
