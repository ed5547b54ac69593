// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

#include "precomp.hpp"
#include "api/arguments.hpp"
#include "draw/selection.hpp"
#include "draw/shapes.hpp"
#include "support/scratch.hpp"

#include <new>

namespace cv {
namespace dilated {
namespace {

void checkDrawing(InputArray image, InputArrayOfArrays contours, int thickness, int lineType)
{
    constexpr int THICKEST = 32767; // as for line()
    if (image.dims() > 2 || image.channels() > 4)
    {
        CV_Error_(Error::StsBadSize, ("image has %d dimensions and %d channels. Draw on one of two dimensions and at "
                                      "most 4 channels.",
                                      image.dims(), image.channels()));
    }
    if (!holdsArrays(contours) && !contours.empty())
    {
        CV_Error_(Error::StsBadArg, ("contours is %s. Pass a vector of contours, even for a single one.",
                                     describeContainer(contours).c_str()));
    }
    if (thickness > THICKEST)
        CV_Error_(Error::StsOutOfRange, ("thickness is %d. Use at most %d, or FILLED.", thickness, THICKEST));
    if (thickness >= 0 && lineType != LINE_4 && lineType != LINE_8 && lineType != LINE_AA)
        CV_Error_(Error::StsBadFlag, ("lineType is %d. Use LINE_4, LINE_8 or LINE_AA.", lineType));
}

//! Returns whether all coordinates are finite.
template <class T>
bool copyPoints(const Mat& contour, int count, Point2d offset, Point2d* points)
{
    const auto* given = contour.ptr<Point_<T>>();
    bool areFinite = true;
    for (int i = 0; i < count; ++i)
    {
        points[i] = Point2d(given[i]) + offset;
        areFinite &= std::isfinite(points[i].x) && std::isfinite(points[i].y);
    }
    return areFinite;
}

void appendShape(Mat contour, int index, Point2d offset, Shapes& shapes)
{
    if (contour.empty())
        return;
    if (!contour.isContinuous())
        contour = contour.clone();
    const int count = contour.checkVector(2), depth = contour.depth();
    if (count < 0 || (depth != CV_32S && depth != CV_32F && depth != CV_64F))
    {
        CV_Error_(Error::StsUnsupportedFormat,
                  ("Contour %d is %dx%d of %s. Pass N points of two float, double or "
                   "32-bit integer coordinates.",
                   index, contour.rows, contour.cols, typeToString(contour.type()).c_str()));
    }

    const size_t begin = shapes.pointCount();
    shapes.coordinates.grow(2 * (begin + count));
    shapes.ends.push_back(begin + count);
    const auto copy = depth == CV_32S ? copyPoints<int> : depth == CV_32F ? copyPoints<float> : copyPoints<double>;
    if (copy(contour, count, offset, shapes.points() + begin))
        return;
    for (int i = 0; i < count; ++i)
    {
        const Point2d point = shapes.points()[begin + i];
        if (!std::isfinite(point.x) || !std::isfinite(point.y))
        {
            CV_Error_(Error::StsBadArg, ("Point %d of contour %d is (%g, %g), offset included. Coordinates must be "
                                         "finite: no NaN and no infinity.",
                                         i, index, point.x, point.y));
        }
    }
}

} // namespace
} // namespace dilated

void drawDilatedContours(InputOutputArray image, InputArrayOfArrays contours, int contourIdx, const Scalar& color,
                         int thickness, int lineType, InputArray hierarchy, int maxLevel, Point2d offset)
try
{
    dilated::checkDrawing(image, contours, thickness, lineType);
    const int count = contours.empty() ? 0 : int(contours.total());
    if (count == 0)
        return;

    // Everything is read and checked before the first pixel changes.
    const dilated::Scratch<dilated::Shapes> shapes;
    shapes->ends.clear();
    for (const int index : dilated::selectContours(count, contourIdx, hierarchy, maxLevel))
        dilated::appendShape(contours.getMat(index), index, offset, *shapes);

    Mat pixels = image.getMat();
    if (pixels.empty())
        return;
    if (thickness < 0)
        dilated::fillShapes(pixels, *shapes, color);
    else
        dilated::outlineShapes(pixels, *shapes, color, std::max(thickness, 1), lineType);
}
catch (const std::bad_alloc&)
{
    CV_Error(Error::StsNoMem, "Out of memory for drawing these contours. Draw fewer at a time.");
}

} // namespace cv
