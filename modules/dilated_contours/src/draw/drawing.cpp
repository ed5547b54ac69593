// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

#include "precomp.hpp"
#include "draw/drawing.hpp"

namespace cv::dilated {
namespace {

bool isFinite(Point2d point)
{
    return std::isfinite(point.x) && std::isfinite(point.y);
}

//! Returns the index of the first point that is not finite, or `count`.
template <class T>
int copyPoints(const Mat& contour, int count, Point2d offset, Point2d* points)
{
    const auto* given = contour.ptr<Point_<T>>();
    for (int i = 0; i < count; ++i)
    {
        points[i] = Point2d(given[i]) + offset;
        if (!isFinite(points[i]))
            return i;
    }
    return count;
}

} // namespace

Drawing::Drawing(int thickness_, int lineType_, Point2d offset_)
    : thickness(thickness_), lineType(lineType_), offset(offset_)
{
    constexpr int THICKEST = 32767; // as for line()
    if (thickness > THICKEST)
        CV_Error_(Error::StsOutOfRange, ("thickness is %d. Use at most %d, or FILLED.", thickness, THICKEST));
    if (thickness >= 0 && lineType != LINE_4 && lineType != LINE_8 && lineType != LINE_AA)
        CV_Error_(Error::StsBadFlag, ("lineType is %d. Use LINE_4, LINE_8 or LINE_AA.", lineType));
    shapes->ends.clear();
}

void Drawing::add(const Mat& contour, int index)
{
    if (contour.empty())
        return;
    if (!contour.isContinuous())
        return add(contour.clone(), index);
    const int count = contour.checkVector(2), depth = contour.depth();
    if (count < 0 || (depth != CV_32S && depth != CV_32F && depth != CV_64F))
    {
        CV_Error_(Error::StsUnsupportedFormat,
                  ("Contour %d is %dx%d of %s. Pass N points of two float, double or "
                   "32-bit integer coordinates.",
                   index, contour.rows, contour.cols, typeToString(contour.type()).c_str()));
    }

    const size_t begin = shapes->pointCount();
    shapes->coordinates.grow(2 * (begin + count));
    Point2d* const points = shapes->points() + begin;
    const auto copy = depth == CV_32S ? copyPoints<int> : depth == CV_32F ? copyPoints<float> : copyPoints<double>;
    if (const int wild = copy(contour, count, offset, points); wild < count)
    {
        CV_Error_(Error::StsBadArg, ("Point %d of contour %d is (%g, %g), offset included. Coordinates must be "
                                     "finite: no NaN and no infinity.",
                                     wild, index, points[wild].x, points[wild].y));
    }
    shapes->ends.push_back(begin + count);
}

Rect Drawing::reach(Size image) const
{
    if (shapes->pointCount() == 0)
        return {};
    Point2d low = shapes->points()[0], high = low;
    for (size_t i = 1; i < shapes->pointCount(); ++i)
    {
        const Point2d point = shapes->points()[i];
        low = {std::min(low.x, point.x), std::min(low.y, point.y)};
        high = {std::max(high.x, point.x), std::max(high.y, point.y)};
    }
    // More than half the line's width, its smoothed edge and the rounding.
    const int margin = std::max(thickness, 0) + 4;
    const auto within = [](double coordinate, int size) { return int(std::clamp(coordinate, 0.0, double(size))); };
    return {Point(within(low.x - margin, image.width), within(low.y - margin, image.height)),
            Point(within(high.x + margin, image.width), within(high.y + margin, image.height))};
}

void Drawing::drawOn(Mat& image, const Scalar& color) const
{
    if (image.empty() || shapes->pointCount() == 0)
        return;
    if (thickness < 0)
        fillShapes(image, *shapes, color);
    else
        outlineShapes(image, *shapes, color, std::max(thickness, 1), lineType);
}

} // namespace cv::dilated
