// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

// Bands of rows that are traced apart and then joined, in any grouping.

#ifndef OPENCV_DILATED_CONTOURS_OPEN_STRIPS_HPP
#define OPENCV_DILATED_CONTOURS_OPEN_STRIPS_HPP

#include "polygons/strands.hpp"

namespace cv::dilated {

//! A copy of one row in a form that does not depend on the type of its pixels.
struct RimRow
{
    std::vector<Label> labels; //!< for POLYGON_SUBPIXEL, the bits of doubles
    std::optional<Label> background;
};

//! What some consecutive rows leave open. A stream folds `join` over its strips, and a cluster runs it as a tree.
struct OpenStrips
{
    OpenStrips() = default;

    //! The request must be valid and have pixels. Row 0 is the top of the image.
    OpenStrips(const Request& request, std::int64_t firstRow, PolygonCollector& closed);

    //! Adds the band that follows this one. After an exception, neither may be used.
    void join(OpenStrips lower, PolygonCollector& closed);

    //! Ends the image below this band, which must begin at its top.
    void finish(PolygonCollector& closed);

    std::int64_t top = 0, bottom = 0;
    int connectivity = 4;
    double level = 0; //!< for POLYGON_SUBPIXEL
    RimRow first, last;
    Strands open;

    int cols() const { return int(last.labels.size()); }

private:
    //! Links in the corners below the last row, by tracing it together with the next, if there is one.
    void linkSeam(const RimRow* next, PolygonCollector& closed);
};

} // namespace cv::dilated

#endif
