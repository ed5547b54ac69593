// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

// Finds out what polygonize knows from the start, for rings that come from the functions with cv2's shapes.

#include "geometry.hpp"

namespace extension {
namespace {

//! Adds up the columns at which a side crosses these rows. Far from the origin, the sum may wrap around.
std::uint64_t sumOfColumns(const RingSide& side, std::int64_t first, std::int64_t end)
{
    constexpr std::int64_t FEW_ROWS = 1 << 10;
    const auto columnAt = [&side](std::int64_t row) {
        return std::uint64_t(std::int64_t(firstPixelFrom(side.crossingOf(row).point.x)));
    };
    if (end - first <= FEW_ROWS)
    {
        std::uint64_t sum = 0;
        for (std::int64_t row = first; row < end; ++row)
            sum += columnAt(row);
        return sum;
    }
    // Damaged contours can have any number of very tall sides. Most of those are steep, and stay long in one column.
    if (PyErr_CheckSignals() != 0)
        throw nb::python_error();
    if (columnAt(first) == columnAt(end - 1))
        return columnAt(first) * std::uint64_t(end - first);
    const std::int64_t middle = first + (end - first) / 2;
    return sumOfColumns(side, first, middle) + sumOfColumns(side, middle, end);
}

//! The number of pixel centres inside: in each row, the columns of the exits less those of the entries.
std::int64_t countPixels(const Rings& rings)
{
    std::uint64_t count = 0;
    forEachSide(rings, [&count](const RingSide& side) {
        const std::uint64_t sum = sumOfColumns(side, side.firstRow(), side.endRow());
        const bool isEntry = side.to.y > side.from.y;
        count = isEntry ? count - sum : count + sum;
    });
    return std::int64_t(count);
}

nb::object countPixelsOfObjects(const nb::tuple& flat)
{
    const Geometry geometry(flat);
    std::vector<std::int64_t> counts(geometry.objectCount());
    for (size_t object = 0; object < counts.size(); ++object)
        counts[object] = countPixels(geometry.ringsOfObject(object));
    return arrays::adopt(std::move(counts));
}

//! For each ring, 1 if it is a hole whose first pixel has not the inside of its polygon on its left, and otherwise 0.
nb::object findStrayHoles(const nb::tuple& flat)
{
    const Geometry geometry(flat);
    std::vector<std::int64_t> isStray(geometry.rings().count);
    for (size_t polygon = 0; polygon < geometry.polygonCount(); ++polygon)
    {
        const Rings rings = geometry.ringsOfPolygon(polygon);
        if (rings.count == 1)
            continue;
        const std::vector<Neighbours> neighbours = findNeighbours(rings);
        for (size_t hole = 1; hole < rings.count; ++hole)
        {
            const auto& [own, before] = neighbours[hole];
            isStray[geometry.polygonStarts[polygon] + hole] = own && !(before && before->isEntry);
        }
    }
    return arrays::adopt(std::move(isStray));
}

//! Any of the corners may be one at which the polygon touches itself.
void readCorners(const Rings& rings, PieceRings& piece)
{
    const auto cornerAt = [](const cv::Point2d* point) {
        return LoopCorner{std::int64_t(point->y), cv::saturate_cast<int>(point->x), SADDLE};
    };
    piece.clear(size_t(rings.pointsOf(rings.count) - rings.pointsOf(0)));
    for (size_t ring = 0; ring < rings.count; ++ring)
    {
        const cv::Point2d* const last = rings.pointsOf(ring) + rings.sideCount(ring) - 1;
        piece.addRing(cornerAt(last), [&](const auto& add) {
            for (const cv::Point2d* point = rings.pointsOf(ring); point <= last; ++point)
                add(cornerAt(point));
        });
    }
}

void copyPolygon(const Rings& rings, Label label, BuiltObjects& built)
{
    for (size_t ring = 0; ring < rings.count; ++ring)
        built.endRing(std::copy(rings.pointsOf(ring), rings.pointsOf(ring + 1),
                                built.beginRing(size_t(rings.sideCount(ring) + 1))));
    built.endPolygon();
    built.endObject(label, 0, {});
}

//! Splits rings of whole corners where they touch. Other polygons stay as they are. Only the first four arrays count.
nb::tuple untangleCorners(const nb::tuple& flat)
{
    const Geometry geometry(flat);
    PolygonCollector collector({cv::POLYGON_CORNERS});
    BuiltObjects& built = *collector.addParts(1);
    PolygonBuilder builder(collector.style(), built);
    Untangler untangler;
    PieceRings piece(cv::POLYGON_CORNERS);
    for (size_t object = 0; object < geometry.objectCount(); ++object)
    {
        for (auto polygon = geometry.objectStarts[object]; polygon < geometry.objectStarts[object + 1]; ++polygon)
        {
            readCorners(geometry.ringsOfPolygon(size_t(polygon)), piece);
            if (untangler.findTwins(piece.rings))
                builder.add(Label(object), piece);
            else
                copyPolygon(geometry.ringsOfPolygon(size_t(polygon)), Label(object), built);
        }
    }
    return toArrays(collector.gather(false));
}

} // namespace

void defineRepairs(nb::module_& module)
{
    module.def("count_pixels", countPixelsOfObjects);
    module.def("find_stray_holes", findStrayHoles);
    module.def("untangle_corners", untangleCorners);
}

} // namespace extension
