// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

// Strips that are traced apart and then joined, in any grouping.

#ifndef OPENCV_DILATED_CONTOURS_OPEN_STRIPS_HPP
#define OPENCV_DILATED_CONTOURS_OPEN_STRIPS_HPP

#include "polygons/strands.hpp"

// A strip is traced as an image of its own. Only its corners between two of its rows are sure to be those of the whole
// image, so its loops are cut into strands where they reach its top or bottom. The corners on the seam between two
// strips come from tracing the two rows beside it as a third, small strip.
//
//   upper strip      +-------+             +-------+
//                    | #   # |             v       ^      one strand, with two corners
//   seam             |   +---+      ->     v   +->-+      two strands, with none and with two
//                    | # |                 v   ^
//   lower strip      +---+                 +->-+          one strand, with two corners
//
// The invariant is that each corner of the image that lies strictly between `top` and `bottom` is in exactly one
// strand, closed loop or finished object. Strands are linked where one leaves by the column at which another enters,
// so nothing is searched for and no geometry is united. A ring begins at its first corner in raster order, which is why
// the result does not show where the image was cut.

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

    //! Adds the strips that follow these. After an exception, neither may be used.
    void join(OpenStrips lower, PolygonCollector& closed);

    //! Ends the image below these strips, which must begin at its top.
    void finish(PolygonCollector& closed);

    std::int64_t top = 0, bottom = 0;
    int connectivity = 4;
    double level = 0;   //!< for POLYGON_SUBPIXEL
    RimRow first, last; //!< the top and the bottom row
    Strands open;

    int cols() const { return int(last.labels.size()); }

private:
    //! Links in the corners below the last row, by tracing it together with the next, if there is one.
    void linkSeam(const RimRow* next, PolygonCollector& closed);
};

} // namespace cv::dilated

#endif
