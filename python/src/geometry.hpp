// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

// The flat arrays of polygons, on their way between NumPy and the module.

#ifndef OPENCV_DILATED_CONTOURS_GEOMETRY_HPP
#define OPENCV_DILATED_CONTOURS_GEOMETRY_HPP

#include "bridges.hpp"
#include "numpy_arrays.hpp"
#include "run_lengths.hpp"

#include <nanobind/stl/array.h>
#include <nanobind/stl/optional.h>

namespace extension {

//! rasterio's (a, b, c, d, e, f).
using Transform = std::optional<std::array<double, 6>>;

inline cv::Point2d place(cv::Point2d point, const Transform& transform)
{
    if (!transform)
        return point;
    const auto& [a, b, c, d, e, f] = *transform;
    return {a * point.x + b * point.y + c, d * point.x + e * point.y + f};
}

//! A view of (points, ring starts, polygon starts, object starts). They may come from a pickle, so they are checked.
struct Geometry
{
    arrays::Items<cv::Point2d> points;
    arrays::Items<std::int64_t> ringStarts, polygonStarts, objectStarts;

    explicit Geometry(const nb::tuple& flat)
        : points(flat[0]), ringStarts(flat[1]), polygonStarts(flat[2]), objectStarts(flat[3])
    {
        if (!covers(ringStarts, points.size, 2) || !covers(polygonStarts, ringStarts.size - 1, 1) ||
            !covers(objectStarts, polygonStarts.size - 1, 1))
            throw nb::value_error("The polygons are corrupt: their starts do not match their points.");
    }

    size_t polygonCount() const { return polygonStarts.size - 1; }
    size_t objectCount() const { return objectStarts.size - 1; }
    Rings rings() const { return {points.data, ringStarts.data, ringStarts.size - 1}; }
    Rings ringsOfPolygon(size_t polygon) const
    {
        return rings().part(polygonStarts[polygon], polygonStarts[polygon + 1]);
    }

    Rings ringsOfObject(size_t object) const
    {
        return rings().part(polygonStarts[objectStarts[object]], polygonStarts[objectStarts[object + 1]]);
    }

    //! Into how many tasks writing all objects is worth cutting.
    int tasks() const { return taskCount(std::int64_t(points.size), 1 << 12); }

    //! Tasks get about equal numbers of points.
    size_t firstObjectOf(int task, int count) const
    {
        const auto isBefore = [&](std::int64_t polygon) {
            return ringStarts[polygonStarts[polygon]] < std::int64_t(points.size) * task / count;
        };
        return size_t(std::partition_point(objectStarts.data, objectStarts.data + objectCount(), isBefore) -
                      objectStarts.data);
    }

private:
    static bool covers(const arrays::Items<std::int64_t>& starts, size_t count, std::int64_t least)
    {
        const auto isShort = [=](std::int64_t begin, std::int64_t end) {
            return end > std::int64_t(count) || end < begin + least;
        };
        return starts.size > 0 && starts[0] == 0 && size_t(starts[starts.size - 1]) == count &&
               std::adjacent_find(starts.data, starts.data + starts.size, isShort) == starts.data + starts.size;
    }
};

//! The seven arrays, in the order of their members.
inline nb::tuple toArrays(cv::PolygonSet set)
{
    const npy_intp points = set.points.rows, objects = npy_intp(set.labels.size());
    return nb::make_tuple(points ? arrays::borrow(arrays::own(set.points), set.points.data, NPY_FLOAT64, {points, 2})
                                 : arrays::allocate(NPY_FLOAT64, {0, 2}),
                          arrays::adopt(std::move(set.ringStarts)), arrays::adopt(std::move(set.polygonStarts)),
                          arrays::adopt(std::move(set.objectStarts)), arrays::adopt(std::move(set.labels)),
                          arrays::adopt(std::move(set.areas)),
                          arrays::adopt(std::move(set.boxes), NPY_INT64, {objects, 4}));
}

} // namespace extension

#endif
