// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

// The objects of GeoJSON, COCO and YOLO as text. Users' own text arrives escaped.

#include "text_formats.hpp"
#include "geometry.hpp"

#include <charconv>
#include <cstring>
#include <string_view>
#include <utility>

namespace extension {
namespace {

using cv::Point2d;
using Shape = std::array<std::int64_t, 2>;

//! Text that escapes nothing. Only `reserve` makes room.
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

    //! As printf's %.10g. Most fractions are rounded in one step, which is several times as fast.
    Text& tenDigits(double value)
    {
        if (value >= 0.001 && value < 0.999)
        {
            const std::uint64_t one = value >= 0.1    ? 10'000'000'000
                                      : value >= 0.01 ? 100'000'000'000
                                                      : 1'000'000'000'000;
            const double raised = value * double(one) + 0.5;
            const auto digits = std::int64_t(raised);
            // The product is off by under 1e-5, which matters only beside a tie.
            if (const double rest = raised - double(digits); rest > 1e-4 && rest < 1 - 1e-4)
            {
                *this << "0";
                char* const point = end();
                integer(one + std::uint64_t(digits)); // the leading 1 keeps the zeros after it
                *point = '.';
                while (end()[-1] == '0')
                    --size;
                return *this;
            }
        }
        return advance(std::to_chars(end(), end() + LONGEST_NUMBER, value, std::chars_format::general, 10).ptr);
    }

    //! Copies all the letters, which takes one step, and keeps so many.
    template <size_t ROOM>
    void append(const std::array<char, ROOM>& word, size_t length)
    {
        std::memcpy(end(), word.data(), ROOM);
        size += length;
    }

    //! Moves all the text into `word`, which has room for it, and returns its length.
    size_t moveTo(char* word)
    {
        return std::string_view(letters.data(), std::exchange(size, 0)).copy(word, LONGEST_NUMBER);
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

//! Some bytes for each object, or for None no bytes at all. The tuple keeps them alive and unchanged.
class Snippets
{
public:
    Snippets(nb::handle given, const Geometry& geometry)
    {
        if (given.is_none())
            return;
        for (const nb::handle item : nb::cast<nb::tuple>(given))
        {
            const auto bytes = nb::cast<nb::bytes>(item);
            items.emplace_back(bytes.c_str(), bytes.size());
        }
        if (items.size() != geometry.objectCount())
            throw nb::value_error("expected bytes for each object");
    }

    std::string_view operator[](size_t object) const { return items.empty() ? "" : items[object]; }

private:
    std::vector<std::string_view> items;
};

//! Calls writeObject(object, text) for all objects, in parallel. Returns the text as a few arrays of bytes.
template <class WriteObject>
nb::object writeObjects(const Geometry& geometry, const WriteObject& writeObject)
{
    std::vector<Text> parts(size_t(geometry.tasks()));
    withoutGil([&, tasks = int(parts.size())] {
        runTasks(tasks, [&](int task) {
            constexpr size_t USUAL_POINT = 24, USUAL_OBJECT = 128;
            Text text;
            const size_t first = geometry.firstObjectOf(task, tasks), end = geometry.firstObjectOf(task + 1, tasks);
            text.reserve(geometry.points.size / parts.size() * USUAL_POINT + (end - first) * USUAL_OBJECT);
            for (size_t object = first; object < end; ++object)
                writeObject(object, text);
            parts[task] = std::move(text);
        });
    });
    return arrays::makeTuple(int(parts.size()), [&](int part) { return parts[part].toArray(); });
}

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

//! The features of GeoJSON, each after a comma. `areas` may be None. The last two are further members, each after a
//! comma: of the properties, and of the geometry.
nb::object toFeatures(const nb::tuple& flat, const Transform& transform, nb::handle labelArray, nb::handle areaArray,
                      bool namesByLabel, nb::handle moreProperties, nb::handle moreGeometry)
{
    const Geometry geometry(flat);
    const bool isSigned = PyArray_ISSIGNED(arrays::asArray(labelArray)), withAreas = !areaArray.is_none();
    const arrays::Items<std::int64_t> labels(labelArray), areas(withAreas ? areaArray : labelArray);
    const Snippets properties(moreProperties, geometry), members(moreGeometry, geometry);
    if (labels.size != geometry.objectCount() || areas.size != labels.size)
        throw nb::value_error("expected a label and an area for each object");

    return writeObjects(geometry, [&](size_t object, Text& text) {
        const auto withLabel = [&]() -> Text& {
            return isSigned ? text.integer(labels[object]) : text.integer(std::uint64_t(labels[object]));
        };
        const auto first = size_t(geometry.objectStarts[object]), end = size_t(geometry.objectStarts[object + 1]);
        text.reserve(256 + properties[object].size() + members[object].size());
        text << ",\n{\"type\":\"Feature\",\"properties\":{\"label\":";
        withLabel();
        if (withAreas)
            (text << ",\"area\":").integer(areas[object]);
        if (namesByLabel)
        {
            text << ",\"name\":\"";
            withLabel() << "\"";
        }
        text << properties[object] << R"(},"geometry":{"type":)"
             << (end - first > 1 ? R"("MultiPolygon")" : R"("Polygon")") << members[object] << R"(,"coordinates":)"
             << (end - first > 1 ? "[" : "");
        for (size_t polygon = first; polygon < end; ++polygon)
        {
            writeCoordinates(geometry.ringsOfPolygon(polygon), transform, text);
            text << (polygon + 1 < end ? "," : end - first > 1 ? "]}}" : "}}");
        }
    });
}

//! One ring around so many polygons and their holes, with room in `text` for its numbers and a few words.
std::vector<Point2d> bridged(const Geometry& geometry, std::int64_t firstPolygon, std::int64_t count, Text& text)
{
    std::vector<Point2d> path;
    appendBridged(geometry.rings(), geometry.polygonStarts.data + firstPolygon, size_t(count), path);
    text.reserve(path.size() * 2 * (Text::LONGEST_NUMBER + 1) + 16);
    return path;
}

void writeCocoPolygons(const Geometry& geometry, size_t object, Text& text)
{
    for (auto polygon = geometry.objectStarts[object]; polygon < geometry.objectStarts[object + 1]; ++polygon)
    {
        const std::vector<Point2d> path = bridged(geometry, polygon, 1, text);
        text << (polygon == geometry.objectStarts[object] ? "[[" : "],[");
        for (size_t i = 0; i < path.size(); ++i)
            text << (i ? "," : "") << path[i].x << "," << path[i].y;
    }
    text << "]]";
}

void writeCocoRunLengths(const Rings& rings, const Shape& shape, Text& text)
{
    const std::string counts = formatRunLengths(runLengthsOf(rings, shape[0], shape[1]));
    text.reserve(2 * counts.size() + 128);
    (text << R"({"size":[)").integer(shape[0]) << ",";
    text.integer(shape[1]) << R"(],"counts":")";
    for (const char& letter : counts)
        text << (letter == '\\' ? "\\\\" : std::string_view(&letter, 1));
    text << "\"}";
}

//! The annotations of COCO, each after a comma: run lengths if there is a shape, and then the other members.
nb::object toAnnotations(const nb::tuple& flat, const std::optional<Shape>& shape, nb::handle otherMembers)
{
    const Geometry geometry(flat);
    const Snippets members(otherMembers, geometry);
    return writeObjects(geometry, [&](size_t object, Text& text) {
        text.reserve(32);
        text << R"(,{"segmentation":)";
        if (shape)
            writeCocoRunLengths(geometry.ringsOfObject(object), *shape, text);
        else
            writeCocoPolygons(geometry, object, text);
        text.reserve(members[object].size() + 1);
        text << members[object] << "}";
    });
}

//! Writes coordinates along one side of the image as shares of it, each after a space. Most are whole or half pixels,
//! which a mask repeats many times, so their text is made once.
class Shares
{
public:
    Shares(std::int64_t side_, size_t pointCount) : side(double(side_))
    {
        if (2 * side >= double(pointCount))
            return;
        Text text;
        text.reserve(Text::LONGEST_NUMBER);
        halves.resize(size_t(2 * side_ + 1));
        for (size_t twice = 0; twice < halves.size(); ++twice)
            halves[twice].length = (text << " ").tenDigits(double(twice) / 2 / side).moveTo(halves[twice].text.data());
    }

    void write(double coordinate, Text& text) const
    {
        const double twice = 2 * coordinate;
        if (twice > 0 && twice < double(halves.size()) && twice == double(std::int64_t(twice)))
            text.append(halves[size_t(twice)].text, halves[size_t(twice)].length);
        else
            (text << " ").tenDigits(coordinate / side);
    }

private:
    struct Word
    {
        std::array<char, Text::LONGEST_NUMBER> text;
        size_t length;
    };

    const double side;
    std::vector<Word> halves;
};

//! The lines of YOLO. No class is negative.
nb::object toLines(const nb::tuple& flat, const Shape& shape, nb::handle classArray)
{
    const Geometry geometry(flat);
    const arrays::Items<std::uint64_t> classes(classArray);
    if (classes.size != geometry.objectCount())
        throw nb::value_error("expected a class for each object");
    const Shares across(shape[1], geometry.points.size), down(shape[0], geometry.points.size);
    return writeObjects(geometry, [&](size_t object, Text& text) {
        text.reserve(Text::LONGEST_NUMBER);
        text.integer(classes[object]);
        const std::int64_t first = geometry.objectStarts[object];
        for (const Point2d& point : bridged(geometry, first, geometry.objectStarts[object + 1] - first, text))
        {
            across.write(point.x, text);
            down.write(point.y, text);
        }
        text << "\n";
    });
}

} // namespace

void defineTextFormats(nb::module_& module)
{
    const nb::arg any;
    const auto orNone = nb::arg().none();
    module.def("to_features", toFeatures, any, orNone, any, orNone, any, orNone, orNone);
    module.def("to_annotations", toAnnotations, any, orNone, any);
    module.def("to_lines", toLines);
}

} // namespace extension
