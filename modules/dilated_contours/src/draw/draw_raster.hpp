// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

// Fills and outlines polygons.

#ifndef OPENCV_DILATED_CONTOURS_DRAW_RASTER_HPP
#define OPENCV_DILATED_CONTOURS_DRAW_RASTER_HPP

#include "opencv2/core.hpp"

#include <vector>

namespace cv::dilated {

//! Closed polygons with finite coordinates, in the image's frame.
struct Polygons
{
    std::vector<Point2d> points;
    std::vector<size_t> ends; //!< in `points`, of each polygon

    template <class Visit>
    void forEachSide(const Visit& visit) const
    {
        size_t begin = 0;
        for (const size_t end : ends)
        {
            for (size_t i = begin; i < end; ++i)
                visit(points[i], points[i + 1 < end ? i + 1 : begin]);
            begin = end;
        }
    }
};

//! Sets the pixels whose centres are inside, by the even-odd rule. A centre exactly on a side counts if that is a left
//! or top one, so polygons that share a side never share a pixel.
void fillPolygons(Mat& image, const Polygons& polygons, const Scalar& color);

void outlinePolygons(Mat& image, const Polygons& polygons, const Scalar& color, int thickness, int lineType);

} // namespace cv::dilated

#endif
