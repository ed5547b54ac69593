// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

#include "precomp.hpp"
#include "polygons/builder.hpp"

namespace cv::dilated {
namespace {

//! Goes around a ring from any corner.
class Cursor
{
public:
    Cursor(const CornerRing& ring, size_t index) : begin(ring.corners), end(begin + ring.count), at(begin + index) {}

    const LoopCorner& operator*() const { return *at; }
    const LoopCorner& previous() const { return at == begin ? end[-1] : at[-1]; }
    const LoopCorner& advance() { return *(at = at + 1 == end ? begin : at + 1); }

private:
    const LoopCorner *begin, *end, *at;
};

Point2d pointAt(const LoopCorner& corner)
{
    return {double(corner.x), double(corner.y)};
}

bool isNode(const LoopCorner& corner)
{
    return corner.tag & NODE;
}

Point2d* writeCorners(const CornerRing& ring, Point2d* out)
{
    out = std::transform(ring.corners + ring.first, ring.corners + ring.count, out, pointAt);
    return std::transform(ring.corners, ring.corners + ring.first, out, pointAt);
}

// A leg from one corner to the next gives the node at its start, and a midpoint beside each end that is no node. The
// one midpoint of a single edge is dropped if it lies between two nodes, or on a staircase.
Point2d* writeDilated(const CornerRing& ring, Point2d* out)
{
    static constexpr double HALF_EDGES[][2] = {{0.5, 0}, {-0.5, 0}, {0, 0.5}, {0, -0.5}};
    Cursor cursor(ring, ring.first);
    const LoopCorner* from = &*cursor;
    std::int64_t before = cursor.previous().offsetTo(*from), length = from->offsetTo(cursor.advance());
    Point2d start = pointAt(*from);
    for (size_t leg = 0; leg < ring.count; ++leg)
    {
        const LoopCorner& to = *cursor;
        const std::int64_t after = to.offsetTo(cursor.advance());
        const double* const step = HALF_EDGES[2 * (from->x == to.x) + (length < 0)];
        const Point2d end = pointAt(to), half(step[0], step[1]);
        const bool isUnit = std::uint64_t(length + 1) <= 2, fromNode = isNode(*from), toNode = isNode(to);
        const bool isStair = (before ^ after) >= 0; // between two turns, both lie across this leg
        const bool bendsAtUnit = (fromNode != toNode) | (!fromNode & !isStair);
        *out = start;
        out += fromNode;
        *out = start + half;
        out += (isUnit & bendsAtUnit) | (!isUnit & !fromNode);
        *out = end - half;
        out += !isUnit & !toNode;
        before = std::exchange(length, after);
        start = end;
        from = &to;
    }
    return out;
}

Point2d* writeSubpixel(const CornerRing& ring, Point2d* out)
{
    Cursor cursor(ring, ring.first);
    for (size_t edge = 0; edge < ring.count; ++edge)
    {
        const LoopCorner& from = *cursor;
        const Point heading = from.headingTo(cursor.advance());
        const double slide = from.share() - 0.5;
        *out++ = pointAt(from) + (heading.x == 0 ? Point2d(slide, 0.5 * heading.y) : Point2d(0.5 * heading.x, slide));
    }
    return out;
}

Box boxOf(const CornerRing& ring)
{
    const LoopCorner& first = ring.corners[ring.first];
    Box box(first.x, first.y, first.x, first.y);
    for (const LoopCorner* corner = ring.corners; corner != ring.corners + ring.count; ++corner)
        box = {std::min<std::int64_t>(box[0], corner->x), box[1], std::max<std::int64_t>(box[2], corner->x),
               std::max(box[3], corner->y)};
    return box;
}

} // namespace

void BuiltObjects::endObject(Label label, std::int64_t area, const Box& box)
{
    objectEnds.push_back(std::int64_t(polygonEnds.size()));
    labels.push_back(label);
    areas.push_back(area);
    boxes.push_back(box);
}

void BuiltObjects::clear()
{
    for (auto* numbers : {&ringEnds, &polygonEnds, &objectEnds, &labels, &areas})
        numbers->clear();
    boxes.clear();
}

size_t BuiltObjects::bytes() const
{
    return coordinates.bytes() + bytesOf(ringEnds) + bytesOf(polygonEnds) + 3 * bytesOf(objectEnds) + bytesOf(boxes);
}

void PolygonBuilder::add(Label label, const CornerLoops& loops)
{
    rings.clear();
    rings.reserve(loops.ends.size());
    built.beginRing(loops.corners.size() + loops.ends.size()); // spares a large piece most of the growing
    std::int64_t area = 0;
    Box box;
    for (size_t loop = 0; loop < loops.ends.size(); ++loop)
    {
        const CornerRing& ring = rings.emplace_back(loops, loop);
        if (!ring.isHole())
        {
            if (ring.area < style.minArea)
                return;
            box = boxOf(ring);
        }
        // With connectivity 8, a piece in the hole goes on outside it at a double pinch, and filling would overlap it.
        const bool isCrossedOutOf = style.connectivity == 8 && (ring.codes & DOUBLE_PINCH);
        if (ring.isHole() && -ring.area < style.minArea && !isCrossedOutOf)
            rings.pop_back();
        else
            area += ring.area;
    }

    untangler.arrange(rings, style.outline == POLYGON_CORNERS ? PINCH | SADDLE : unsigned(PINCH));
    for (size_t ring = 0; ring < rings.size(); ++ring)
    {
        addRing(rings[ring]);
        if (ring + 1 == rings.size() || !rings[ring + 1].isHole())
            built.polygonEnds.push_back(std::int64_t(built.ringEnds.size()));
    }
    built.endObject(label, area, box);
}

void PolygonBuilder::addRing(const CornerRing& ring)
{
    if (style.outline == POLYGON_LOSSLESS)
        return addLossless(ring);
    const bool isDilated = style.outline == POLYGON_DILATED;
    Point2d* const begin = built.beginRing((isDilated ? 2 : 1) * ring.count + 1);
    Point2d* const end = isDilated                          ? writeDilated(ring, begin)
                         : style.outline == POLYGON_CORNERS ? writeCorners(ring, begin)
                                                            : writeSubpixel(ring, begin);
    *end = *begin;
    built.endRing(end + 1);
}

// Each arc from node to node is thinned in the same direction from either side, so that both get the same vertices.
void PolygonBuilder::addLossless(const CornerRing& ring)
{
    const std::int64_t top = ring.corners[ring.first].y;
    const auto vertexAt = [top](const LoopCorner& corner) { return 2 * packPoint(corner.x, corner.y - top); };
    size_t written = 0;
    const auto write = [&](size_t count) {
        Point2d* const begin = built.beginRing(written + count + 1);
        for (size_t i = 0; i < count; ++i)
            begin[written++] = {0.5 * xOf(arc[i]), 0.5 * yOf(arc[i]) + double(top)};
        begin[written] = *begin;
    };

    const bool hasNodes = ring.codes & NODE;
    Cursor cursor(ring, ring.first);
    while (hasNodes && !isNode(*cursor))
        cursor.advance();
    arc.assign(hasNodes, vertexAt(*cursor));
    for (size_t leg = 0; leg < ring.count; ++leg)
    {
        const LoopCorner &from = *cursor, &to = cursor.advance();
        LosslessThinner::checkLength(std::max(std::int64_t(arc.size()) + std::abs(from.offsetTo(to)), to.y - top));
        const Vertex half = packPoint(from.headingTo(to).x, from.headingTo(to).y), end = vertexAt(to);
        for (Vertex midpoint = vertexAt(from) + half; midpoint != end + half; midpoint += 2 * half)
            arc.push_back(midpoint);
        if (!isNode(to))
            continue;
        const bool isBackwards = std::pair(yOf(arc[1]), xOf(arc[1])) > std::pair(yOf(arc.back()), xOf(arc.back()));
        arc.push_back(end);
        thinner.thinArc(arc, isBackwards);
        write(arc.size() - 1);
        arc.assign(1, end);
    }
    if (!hasNodes)
    {
        if (ring.isHole()) // like any contour, it starts at its first vertical edge
            std::rotate(arc.begin(), arc.end() - 1, arc.end());
        thinner.thinRing(arc, ring.isHole());
        write(arc.size());
    }
    built.endRing(built.points() + built.pointCount() + written + 1);
}

} // namespace cv::dilated
