// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

#include "precomp.hpp"
#include "draw/draw_raster.hpp"

#include <numeric>

namespace cv::dilated {
namespace {

//! The x at which the side passes y. Multiplying before dividing keeps it exact on the half-pixel lattice.
double crossing(Point2d from, Point2d to, double y)
{
    if (std::abs(y - to.y) < std::abs(y - from.y))
        std::swap(from, to); // the nearer end rounds less
    const double height = to.y - from.y, x = from.x + (y - from.y) * (to.x - from.x) / height;
    if (std::isfinite(x) && std::isfinite(height))
        return x;
    const double share = (y / 2 - from.y / 2) / (to.y / 2 - from.y / 2); // differences of halves cannot overflow
    return from.x * (1 - share) + to.x * share;
}

//! The first pixel centre at or after `coordinate`, within [0, size].
int firstCentreFrom(double coordinate, int size)
{
    return int(std::ceil(std::clamp(coordinate, 0.0, double(size))));
}

Range crossedRows(Point2d from, Point2d to, int rows)
{
    return {firstCentreFrom(std::min(from.y, to.y), rows), firstCentreFrom(std::max(from.y, to.y), rows)};
}

//! Cuts the side to low <= y <= high; returns whether any of it is left.
bool clipRows(Point2d& from, Point2d& to, double low, double high)
{
    if (std::max(from.y, to.y) < low || std::min(from.y, to.y) > high)
        return false;
    const auto clip = [low, high, whole = std::pair(from, to)](Point2d end) {
        const double y = std::clamp(end.y, low, high);
        return y == end.y ? end : Point2d(crossing(whole.first, whole.second, y), y);
    };
    from = clip(from);
    to = clip(to);
    return true;
}

} // namespace

void fillPolygons(Mat& image, const Polygons& polygons, const Scalar& color)
{
    if (polygons.points.empty())
        return;
    const auto [highest, lowest] = std::minmax_element(polygons.points.begin(), polygons.points.end(),
                                                       [](Point2d a, Point2d b) { return a.y < b.y; });
    const Range rows = crossedRows(*highest, *lowest, image.rows);

    // A counting sort of the crossings by row: `next` first counts them, then tells where a row's next one goes.
    std::vector<size_t> next(size_t(rows.size()) + 1);
    polygons.forEachSide([&](Point2d from, Point2d to) {
        const Range crossed = crossedRows(from, to, image.rows);
        for (int y = crossed.start; y < crossed.end; ++y)
            ++next[y - rows.start + 1];
    });
    std::partial_sum(next.begin(), next.end(), next.begin());
    std::vector<int> columns(next.back());
    polygons.forEachSide([&](Point2d from, Point2d to) {
        const Range crossed = crossedRows(from, to, image.rows);
        if (from.y > to.y)
            std::swap(from, to); // a shared side must round alike in both directions
        for (int y = crossed.start; y < crossed.end; ++y)
            columns[next[y - rows.start]++] = firstCentreFrom(crossing(from, to, y), image.cols);
    });

    constexpr size_t BRUSH_PIXELS = 128;
    const Mat brush(1, BRUSH_PIXELS, image.type(), color);
    const size_t pixelSize = image.elemSize();
    auto span = columns.begin();
    for (int y = rows.start; y < rows.end; ++y)
    {
        const auto rowEnd = columns.begin() + std::ptrdiff_t(next[y - rows.start]);
        std::sort(span, rowEnd);
        for (; span != rowEnd; span += 2)
        {
            for (size_t x = span[0], end = span[1]; x < end; x += BRUSH_PIXELS)
                std::memcpy(image.ptr(y) + x * pixelSize, brush.data, std::min(end - x, BRUSH_PIXELS) * pixelSize);
        }
    }
}

void outlinePolygons(Mat& image, const Polygons& polygons, const Scalar& color, int thickness, int lineType)
{
    // line() takes fixed-point integers: clip to where a line can still show, and keep the fraction bits that fit.
    const double margin = thickness + 2;
    int shift = 16;
    while (shift > 0 && std::ldexp(std::max(image.rows, image.cols) + margin, shift) > INT_MAX)
        --shift;
    const double scale = 1 << shift;

    polygons.forEachSide([&](Point2d from, Point2d to) {
        if (!clipRows(from, to, -margin, image.rows + margin))
            return;
        Point2d turnedFrom(from.y, from.x), turnedTo(to.y, to.x);
        if (!clipRows(turnedFrom, turnedTo, -margin, image.cols + margin))
            return;
        const auto fixedPoint = [scale](Point2d turned) { return Point(Point2d(turned.y, turned.x) * scale); };
        line(image, fixedPoint(turnedFrom), fixedPoint(turnedTo), color, thickness, lineType, shift);
    });
}

} // namespace cv::dilated
