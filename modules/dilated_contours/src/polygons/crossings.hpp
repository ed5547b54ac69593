// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

// Where rings cross the rows of pixel centres, which tells what they enclose and what lies beside them.

#ifndef OPENCV_DILATED_CONTOURS_CROSSINGS_HPP
#define OPENCV_DILATED_CONTOURS_CROSSINGS_HPP

#include "opencv2/core.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <optional>
#include <vector>

namespace cv::dilated {

//! Consecutive closed rings of a PolygonSet, with finite coordinates.
struct Rings
{
    const Point2d* points;
    const std::int64_t* starts; //!< count + 1
    size_t count;

    Rings part(std::int64_t first, std::int64_t end) const { return {points, starts + first, size_t(end - first)}; }
    const Point2d* pointsOf(size_t ring) const { return points + starts[ring]; }
    std::int64_t sideCount(size_t ring) const { return starts[ring + 1] - starts[ring] - 1; }
};

struct Crossing
{
    Point2d point;
    size_t ring;
    double along; //!< along the ring: the index of a point, plus the share of the way to the next
    bool isEntry; //!< the object is after it
};

//! The first pixel whose centre is at or after a coordinate.
inline double firstPixelFrom(double coordinate)
{
    return std::ceil(coordinate - 0.5);
}

//! From one point of a ring to the next. It crosses the rows from firstRow() up to, not including, endRow().
struct RingSide
{
    Point2d from, to;
    size_t ring;
    std::int64_t index; //!< of `from` in the ring

    std::int64_t firstRow() const { return std::int64_t(firstPixelFrom(std::min(from.y, to.y))); }
    std::int64_t endRow() const { return std::int64_t(firstPixelFrom(std::max(from.y, to.y))); }

    Crossing crossingOf(std::int64_t row) const
    {
        const Point2d delta = to - from;
        const double y = double(row) + 0.5, rise = y - from.y;
        return {{from.x + rise * delta.x / delta.y, y}, ring, double(index) + rise / delta.y, delta.y > 0};
    }
};

template <class Visit>
void forEachSide(const Rings& rings, const Visit& visit)
{
    for (size_t ring = 0; ring < rings.count; ++ring)
    {
        const Point2d* const points = rings.pointsOf(ring);
        for (std::int64_t index = 0; index < rings.sideCount(ring); ++index)
            visit(RingSide{points[index], points[index + 1], ring, index});
    }
}

//! `view` may swap the coordinates, so that columns are crossed instead.
template <class View, class Visit>
void forEachCrossing(const Rings& rings, const View& view, const Visit& visit)
{
    forEachSide(rings, [&](const RingSide& given) {
        const RingSide side{view(given.from), view(given.to), given.ring, given.index};
        for (std::int64_t row = side.firstRow(), end = side.endRow(); row < end; ++row)
            visit(side.crossingOf(row));
    });
}

//! A ring's first crossing in raster order, and the crossing of any ring before that. Only thinning can leave a ring
//! without one.
struct Neighbours
{
    std::optional<Crossing> own, before;
};

//! Time and memory do not depend on how tall the rings are.
std::vector<Neighbours> findNeighbours(const Rings& rings);

} // namespace cv::dilated

#endif
