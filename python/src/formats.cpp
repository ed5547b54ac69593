// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

// The parts of the exports that touch every vertex.

#include "geometry.hpp"

#include <charconv>
#include <string_view>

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

//! Text of numbers and fixed words, which needs no escaping.
class Text
{
public:
    static constexpr size_t LONGEST_NUMBER = 24;

    void reserve(size_t more) { letters.grow(size + more); }

    Text& operator<<(std::string_view words)
    {
        size += words.copy(letters.data() + size, words.size());
        return *this;
    }

    template <class Integer>
    Text& integer(Integer value)
    {
        return advance(std::to_chars(end(), end() + LONGEST_NUMBER, value).ptr);
    }

    //! The shortest form that reads back the same. Most coordinates are halves, which are written much sooner.
    Text& operator<<(double value)
    {
        const double twice = 2 * std::abs(value);
        if (!(twice < 1e15) || twice != double(std::int64_t(twice)))
            return advance(std::to_chars(end(), end() + LONGEST_NUMBER, value).ptr);
        *end() = '-';
        size += value < 0;
        integer(std::uint64_t(twice) / 2) << ".0";
        end()[-1] = char('0' + 5 * (std::uint64_t(twice) % 2));
        return *this;
    }

    nb::object toArray()
    {
        char* const data = letters.data();
        return data ? arrays::borrow(arrays::own(std::move(letters)), data, NPY_UINT8, {npy_intp(size)})
                    : arrays::allocate(NPY_UINT8, {0});
    }

private:
    char* end() const { return letters.data() + size; }

    Text& advance(const char* to)
    {
        size = size_t(to - letters.data());
        return *this;
    }

    Buffer<char> letters;
    size_t size = 0;
};

void writeCoordinates(const Rings& rings, const Transform& transform, Text& text)
{
    // Outlines are counterclockwise on screen, so in numbers only once a map turns y over.
    const bool reverses = !transform || (*transform)[0] * (*transform)[4] > (*transform)[1] * (*transform)[3];
    for (size_t ring = 0; ring < rings.count; ++ring)
    {
        const std::int64_t last = rings.sideCount(ring);
        text.reserve(size_t(last + 2) * (2 * Text::LONGEST_NUMBER + 4) + 16);
        text << (ring == 0 ? "[[[" : ",[[");
        for (std::int64_t i = 0; i <= last; ++i)
        {
            const Point2d point = place(rings.pointsOf(ring)[reverses ? last - i : i], transform);
            text << point.x << "," << point.y;
            i < last ? text << "],[" : text << "]]";
        }
    }
    text << "]";
}

//! The features of GeoJSON, each after a comma, as a few arrays of bytes. `areas` may be None.
nb::object toFeatures(const nb::tuple& flat, const Transform& transform, nb::handle labelArray, nb::handle areaArray,
                      bool withNames)
{
    const Geometry geometry(flat);
    const bool isSigned = PyArray_ISSIGNED(arrays::asArray(labelArray)), withAreas = !areaArray.is_none();
    const arrays::Items<std::int64_t> labels(labelArray), areas(withAreas ? areaArray : labelArray);
    if (labels.size != geometry.objectCount() || areas.size != labels.size)
        throw nb::value_error("expected a label and an area for each object");

    const auto writeFeature = [&](size_t object, Text& text) {
        const auto withLabel = [&]() -> Text& {
            return isSigned ? text.integer(labels[object]) : text.integer(std::uint64_t(labels[object]));
        };
        const auto first = size_t(geometry.objectStarts[object]), end = size_t(geometry.objectStarts[object + 1]);
        text.reserve(256);
        text << ",\n{\"type\":\"Feature\",\"properties\":{\"label\":";
        withLabel();
        if (withAreas)
            (text << ",\"area\":").integer(areas[object]);
        if (withNames)
        {
            text << ",\"name\":\"";
            withLabel() << "\"";
        }
        text << "},\"geometry\":{\"type\":"
             << (end - first > 1 ? R"("MultiPolygon","coordinates":[)" : R"("Polygon","coordinates":)");
        for (size_t polygon = first; polygon < end; ++polygon)
        {
            writeCoordinates(geometry.ringsOfPolygon(polygon), transform, text);
            text << (polygon + 1 < end ? "," : end - first > 1 ? "]}}" : "}}");
        }
    };
    std::vector<Text> parts(size_t(geometry.tasks()));
    withoutGil([&, tasks = int(parts.size())] {
        runTasks(tasks, [&](int task) {
            constexpr size_t USUAL_POINT = 16, USUAL_FEATURE = 128;
            Text text;
            const size_t first = geometry.firstObjectOf(task, tasks), end = geometry.firstObjectOf(task + 1, tasks);
            text.reserve(geometry.points.size / parts.size() * USUAL_POINT + (end - first) * USUAL_FEATURE);
            for (size_t object = first; object < end; ++object)
                writeFeature(object, text);
            parts[task] = std::move(text);
        });
    });
    return arrays::makeTuple(int(parts.size()), [&](int part) { return parts[part].toArray(); });
}

//! One open ring for each polygon or, if `wholeObjects`, for each object. Returns their points and starts.
nb::tuple bridge(const nb::tuple& flat, bool wholeObjects)
{
    const Geometry geometry(flat);
    std::vector<Point2d> path;
    std::vector<std::int64_t> starts{0};
    withoutGil([&] {
        path.reserve(geometry.points.size);
        for (size_t i = 0; i < (wholeObjects ? geometry.objectCount() : geometry.polygonCount()); ++i)
        {
            const size_t first = wholeObjects ? size_t(geometry.objectStarts[i]) : i,
                         end = wholeObjects ? size_t(geometry.objectStarts[i + 1]) : i + 1;
            appendBridged(geometry.rings(), geometry.polygonStarts.data + first, end - first, path);
            starts.push_back(std::int64_t(path.size()));
        }
    });
    return nb::make_tuple(arrays::adopt(std::move(path), NPY_FLOAT64, {starts.back(), 2}), arrays::adopt(starts));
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
    module.def("to_features", toFeatures, any, nb::arg().none(), any, nb::arg().none(), any);
    module.def("bridge", bridge);
    module.def("to_run_lengths", toRunLengths);
}

} // namespace extension
