// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

#include "precomp.hpp"
#include "polygons/crossings.hpp"

namespace cv::dilated {
namespace {

Point2d unchanged(Point2d point)
{
    return point;
}

} // namespace

std::vector<Neighbours> findNeighbours(const Rings& rings)
{
    std::vector<Crossing> crossings;
    forEachCrossing(rings, unchanged, [&](const Crossing& crossing) { crossings.push_back(crossing); });
    std::stable_sort(crossings.begin(), crossings.end(), [](const Crossing& a, const Crossing& b) {
        return a.point.y < b.point.y || (a.point.y == b.point.y && a.point.x < b.point.x);
    });
    std::vector<Neighbours> all(rings.count);
    std::optional<Crossing> previous;
    for (const Crossing& crossing : crossings)
    {
        if (!all[crossing.ring].own)
            all[crossing.ring] = {crossing, previous};
        previous = crossing;
    }
    return all;
}

std::int64_t countPixels(const Rings& rings)
{
    std::int64_t count = 0;
    forEachCrossing(rings, unchanged, [&count](const Crossing& crossing) {
        count += (crossing.isEntry ? -1 : 1) * std::int64_t(firstPixelFrom(crossing.point.x));
    });
    return count;
}

} // namespace cv::dilated
