// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

#include "precomp.hpp"
#include "vertices/level.hpp"

namespace cv::dilated {
namespace {

template <class T>
void slideVertices(const Vertex* vertices, std::ptrdiff_t count, const PointFormat& format, void* destination)
{
    const LevelFinder finder(*format.request);
    T* points = static_cast<T*>(destination);
    for (const Vertex* vertex = vertices; vertex != vertices + count; ++vertex, points += 2)
    {
        const std::uint32_t halves[] = {xOf(*vertex), yOf(*vertex)};
        const unsigned along = halves[0] & 1, across = 1 - along;
        const double centre = halves[along] * 0.5 - 1, offset = format.offset[along];
        const T first = T(centre + offset), last = T(centre + 1 + offset);
        T slid = T(centre + finder.shareAt(*vertex) + offset);
        if (slid <= first || slid >= last)
            slid = slid <= first ? std::nextafter(first, last) : std::nextafter(last, first);
        points[along] = slid;
        points[across] = T((halves[across] * 0.5 - 0.5) + format.offset[across]);
    }
}

} // namespace

double LevelFinder::shareAt(Vertex midpoint) const
{
    // The pixel after the gate, and the way back to the one before it.
    const int x = int(xOf(midpoint) / 2), y = int(yOf(midpoint) / 2), dy = int(xOf(midpoint) & 1), dx = 1 - dy;
    if (x < dx || y < dy || x == image.cols || y == image.rows)
        return 0.5;
    const double before = read(image.row(y - dy) + size_t(x - dx) * image.pixelSize);
    const double after = read(image.row(y) + size_t(x) * image.pixelSize);

    const double rise = after - before;
    const double share =
        std::isfinite(rise) ? (level - before) / rise : (level / 2 - before / 2) / (after / 2 - before / 2);
    // Besides NaN and infinity, this catches integers that round alike, and pixels that have changed since the tracing.
    if (!(share >= 0 && share <= 1) || std::isinf(after))
        return 0.5;
    return std::clamp(share, MARGIN, 1 - MARGIN);
}

PointFormat::Convert slideToLevel(int depth)
{
    return depth == CV_32F ? slideVertices<float> : slideVertices<double>;
}

} // namespace cv::dilated
