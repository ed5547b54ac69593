// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

// The polygons that one call draws.

#ifndef OPENCV_DILATED_CONTOURS_SHAPES_HPP
#define OPENCV_DILATED_CONTOURS_SHAPES_HPP

#include "opencv2/core.hpp"

#include "support/buffer.hpp"

#include <vector>

namespace cv::dilated {

//! Closed polygons with finite coordinates, in the image's frame. The functions that draw need at least one.
struct Shapes
{
    static constexpr std::size_t KEPT_BYTES = 16 << 20;

    Buffer<double> coordinates;
    std::vector<size_t> ends; //!< in points(), of each polygon

    Point2d* points() const { return reinterpret_cast<Point2d*>(coordinates.data()); }
    size_t pointCount() const { return ends.empty() ? 0 : ends.back(); }
    size_t bytes() const { return coordinates.bytes() + bytesOf(ends); }

    //! Calls `visit` with what `prepare` makes of the two ends of each side.
    template <class Prepare, class Visit>
    void forEachSide(const Prepare& prepare, const Visit& visit) const
    {
        const Point2d* point = points();
        for (const size_t end : ends)
        {
            const Point2d* const stop = points() + end;
            const Point2d* const first = point;
            for (auto from = prepare(*first); point != stop;)
            {
                const auto to = prepare(*(++point != stop ? point : first));
                visit(from, to);
                from = to;
            }
        }
    }
};

//! The x at which a side passes y. Multiplying before dividing keeps it exact on the half-pixel lattice.
inline double crossingAt(Point2d from, Point2d to, double y)
{
    if (std::abs(y - to.y) < std::abs(y - from.y))
        std::swap(from, to); // the nearer end rounds less
    const double height = to.y - from.y, x = from.x + (y - from.y) * (to.x - from.x) / height;
    if (std::isfinite(x) && std::isfinite(height))
        return x;
    const double share = (y / 2 - from.y / 2) / (to.y / 2 - from.y / 2); // differences of halves cannot overflow
    return from.x * (1 - share) + to.x * share;
}

//! Sets the pixels whose centres are inside, by the even-odd rule. A centre exactly on a side counts if that is a left
//! or top one, so polygons that share a side never share a pixel.
void fillShapes(Mat& image, const Shapes& shapes, const Scalar& color);

//! Sets the pixels that line() sets for each side.
void outlineShapes(Mat& image, const Shapes& shapes, const Scalar& color, int thickness, int lineType);

} // namespace cv::dilated

#endif
