// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

#include "precomp.hpp"
#include "vertices/point_format.hpp"

#include <limits>

namespace cv::dilated {
namespace {

bool isWhole(Point2d point)
{
    return point.x == std::floor(point.x) && point.y == std::floor(point.y);
}

//! The last coordinate up to which a floating-point type holds every whole, or every half, pixel.
template <class T>
double exactLimit(bool whole)
{
    constexpr double WHOLE_LIMIT = double(std::int64_t(1) << std::numeric_limits<T>::digits);
    return whole ? WHOLE_LIMIT : WHOLE_LIMIT / 2 - 0.5;
}

void checkRange(int depth, int vertices, Point2d offset, Rect bounds)
{
    const bool whole = hasWholeVertices(vertices, offset);
    const double limit = depth == CV_32S   ? INT_MAX
                         : depth == CV_32F ? exactLimit<float>(whole)
                                           : exactLimit<double>(whole);
    const double lowest = depth == CV_32S ? INT_MIN : -limit;
    const double margin = vertices == CONTOUR_CENTERS ? 0 : 0.5;
    const double reach[] = {bounds.x - margin, bounds.br().x - 1 + margin, bounds.y - margin,
                            bounds.br().y - 1 + margin};
    for (int side = 0; side < 4; ++side)
    {
        // The sum itself may round, so the offset is compared with what is left of the range.
        const double shift = side < 2 ? offset.x : offset.y;
        if (shift < lowest - reach[side] || shift > limit - reach[side])
        {
            CV_Error_(Error::StsOutOfRange,
                      ("A coordinate reaches %.1f, offset included, and %s points hold these vertices exactly only up "
                       "to %.1f. %s",
                       reach[side] + shift, depthToString(depth), limit,
                       depth == CV_64F ? "Use a smaller offset."
                                       : "Use a container of Point2d (C++), or trace a smaller region with a smaller "
                                         "offset and add the rest in double precision."));
        }
    }
}

//! Any value that survived checkRange is far inside 64 bits.
std::uint32_t wrap(double wholeNumber)
{
    return std::uint32_t(std::int64_t(wholeNumber));
}

} // namespace

bool hasWholeVertices(int vertices, Point2d offset)
{
    if (vertices == CONTOUR_CENTERS)
        return isWhole(offset);
    return vertices == CONTOUR_CORNERS && isWhole(2 * offset) && offset.x != std::floor(offset.x) &&
           offset.y != std::floor(offset.y);
}

PointFormat choosePointFormat(int depth, int vertices, Point2d offset, Rect bounds)
{
    if (bounds.empty())
        offset = Point2d(); // there is no point to convert
    else
        checkRange(depth, vertices, offset, bounds);

    const Point2d origin = offset - Point2d(0.5, 0.5);
    if (depth == CV_32S) // halving a vertex rounds a centre down by the half pixel that `origin` lacks
        return {PointFormat::TO_INT, {}, {wrap(std::ceil(origin.x)), wrap(std::ceil(origin.y))}};
    if (depth == CV_32F && isWhole(2 * offset))
        return {PointFormat::TO_FLOAT_HALVES, {}, {wrap(2 * origin.x), wrap(2 * origin.y)}};
    return {depth == CV_32F ? PointFormat::TO_FLOAT : PointFormat::TO_DOUBLE, {offset.x, offset.y}, {}};
}

} // namespace cv::dilated
