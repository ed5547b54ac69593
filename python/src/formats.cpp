// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

// The parts of the exports that turn every vertex into numbers or bytes.

#include "geometry.hpp"
#include "text_formats.hpp"

namespace extension {
namespace {

using cv::Point2d;

nb::object placePoints(const nb::tuple& flat, const Transform& transform)
{
    const Geometry geometry(flat);
    nb::object placed = arrays::allocate(NPY_FLOAT64, {npy_intp(geometry.points.size), 2});
    withoutGil([&, to = arrays::dataOf<Point2d>(placed)] {
        std::transform(geometry.points.data, geometry.points.data + geometry.points.size, to,
                       [transform](Point2d point) { return place(point, transform); });
    });
    return placed;
}

class WkbWriter
{
public:
    static constexpr std::int64_t HEADER_BYTES = 9, COUNT_BYTES = 4;

    WkbWriter(const Geometry& geometry_, const Transform& transform_, bool allMulti_)
        : geometry(geometry_), transform(transform_), allMulti(allMulti_)
    {
    }

    std::int64_t sizeOf(size_t object) const
    {
        const Rings rings = geometry.ringsOfObject(object);
        return HEADER_BYTES * (polygonsOf(object) + isMulti(object)) + COUNT_BYTES * std::int64_t(rings.count) +
               std::int64_t(sizeof(Point2d)) * (rings.starts[rings.count] - rings.starts[0]);
    }

    void write(size_t object, uchar* out) const
    {
        constexpr std::uint32_t POLYGON = 3, MULTI_POLYGON = 6;
        const auto put = [&out](const auto& value) {
            std::memcpy(std::exchange(out, out + sizeof(value)), &value, sizeof(value));
        };
        const auto putHeader = [&put](std::uint32_t type, size_t count) {
            put(uchar(NPY_BYTE_ORDER == NPY_LITTLE_ENDIAN));
            put(type);
            put(std::uint32_t(count));
        };
        if (isMulti(object))
            putHeader(MULTI_POLYGON, size_t(polygonsOf(object)));
        for (auto polygon = geometry.objectStarts[object]; polygon < geometry.objectStarts[object + 1]; ++polygon)
        {
            const Rings rings = geometry.ringsOfPolygon(size_t(polygon));
            putHeader(POLYGON, rings.count);
            for (size_t ring = 0; ring < rings.count; ++ring)
            {
                put(std::uint32_t(rings.sideCount(ring) + 1));
                std::for_each(rings.pointsOf(ring), rings.pointsOf(ring + 1),
                              [&](Point2d point) { put(place(point, transform)); });
            }
        }
    }

private:
    std::int64_t polygonsOf(size_t object) const
    {
        return geometry.objectStarts[object + 1] - geometry.objectStarts[object];
    }
    bool isMulti(size_t object) const { return allMulti || polygonsOf(object) > 1; }

    const Geometry& geometry;
    const Transform transform;
    const bool allMulti;
};

//! Returns the starts and the bytes. `allocate` makes a writable array of so many bytes.
nb::tuple toWkb(const nb::tuple& flat, const Transform& transform, bool allMulti, const nb::callable& allocate)
{
    const Geometry geometry(flat);
    const WkbWriter writer(geometry, transform, allMulti);
    std::vector<std::int64_t> starts(geometry.objectCount() + 1);
    for (size_t object = 0; object < geometry.objectCount(); ++object)
        starts[object + 1] = starts[object] + writer.sizeOf(object);
    const nb::object bytes = allocate(starts.back());
    if (!PyArray_ISCARRAY(arrays::asArray(bytes)) || PyArray_NBYTES(arrays::asArray(bytes)) != starts.back())
        throw nb::value_error("expected a writable array of that size");
    withoutGil([&, to = arrays::dataOf<uchar>(bytes), tasks = geometry.tasks()] {
        runTasks(tasks, [&](int task) {
            for (size_t object = geometry.firstObjectOf(task, tasks), end = geometry.firstObjectOf(task + 1, tasks);
                 object < end; ++object)
                writer.write(object, to + starts[object]);
        });
    });
    return nb::make_tuple(arrays::adopt(std::move(starts)), bytes);
}

//! One open ring for each polygon. Returns their points and starts.
nb::tuple bridge(const nb::tuple& flat)
{
    const Geometry geometry(flat);
    std::vector<Point2d> path;
    std::vector<std::int64_t> starts{0};
    withoutGil([&] {
        path.reserve(geometry.points.size);
        for (size_t i = 0; i < geometry.polygonCount(); ++i)
        {
            appendBridged(geometry.rings(), geometry.polygonStarts.data + i, 1, path);
            starts.push_back(std::int64_t(path.size()));
        }
    });
    return nb::make_tuple(arrays::adopt(std::move(path), NPY_FLOAT64, {npy_intp(starts.back()), 2}),
                          arrays::adopt(starts));
}

nb::object toRunLengths(const nb::tuple& flat, std::array<std::int64_t, 2> shape)
{
    const Geometry geometry(flat);
    std::vector<std::string> texts(geometry.objectCount());
    withoutGil([&] {
        for (size_t object = 0; object < texts.size(); ++object)
            texts[object] = formatRunLengths(runLengthsOf(geometry.ringsOfObject(object), shape[0], shape[1]));
    });
    return arrays::makeTuple(int(texts.size()), [&](int object) { return nb::str(texts[object].c_str()); });
}

} // namespace

void defineFormats(nb::module_& module)
{
    const nb::arg any;
    module.def("place", placePoints);
    module.def("to_wkb", toWkb, any, nb::arg().none(), any, any);
    module.def("bridge", bridge);
    module.def("to_run_lengths", toRunLengths);
    defineTextFormats(module);
}

} // namespace extension
