// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

#include "precomp.hpp"
#include "vertices/vertex_rules.hpp"

namespace cv::dilated {
namespace {

//! Stands for every stretch from LONG_STRETCH up, and fills all of a rule's leading vertices.
constexpr int MODEL_STRETCH = VertexRule::LEADING + 2;

//! A vertex of a model path, in half pixels, with the index of the pixel edge that gave it.
struct ModelVertex
{
    Point at;
    int edge;
};

Point verticalHeading(unsigned shape)
{
    return {0, shape & 1 ? -1 : 1};
}

//! Appends the unit edges of a stretch and the vertical edge after it; returns the stretch's dx.
int appendShape(std::vector<Point>& headings, unsigned shape)
{
    const int clamped = int(shape % (1U << SHAPE_BITS) / 2) - LONG_STRETCH;
    const int length = std::abs(clamped) >= LONG_STRETCH ? MODEL_STRETCH : std::abs(clamped);
    const int sign = clamped < 0 ? -1 : 1;
    headings.insert(headings.end(), length, Point(sign, 0));
    headings.push_back(verticalHeading(shape));
    return sign * length;
}

//! The contract's definition of each placement, on an open path; the midpoint of edge `origin` is (0, 0).
std::vector<ModelVertex> placeVertices(const std::vector<Point>& headings, int origin, int vertices)
{
    Point corner = -headings[origin];
    for (int edge = 0; edge < origin; ++edge)
        corner -= 2 * headings[edge];

    std::vector<ModelVertex> path;
    for (int edge = 0; edge < int(headings.size()); ++edge)
    {
        const Point heading = headings[edge], midpoint = corner + heading, inward(heading.y, -heading.x);
        const Point at = vertices == CONTOUR_DILATED   ? midpoint
                         : vertices == CONTOUR_CORNERS ? corner
                                                       : midpoint + inward;
        if (!path.empty() && path.back().at == at)
            path.pop_back(); // of several edges on one pixel, the last gives the vertex
        path.push_back({at, edge});
        corner += 2 * heading;
    }
    return path;
}

bool isCollinear(const std::vector<ModelVertex>& path, size_t i)
{
    return i > 0 && i + 1 < path.size() && path[i].at - path[i - 1].at == path[i + 1].at - path[i].at;
}

VertexRule makeRule(unsigned code, int vertices, bool turnsOnly)
{
    std::vector<Point> headings{verticalHeading(code >> (2 * SHAPE_BITS))};
    appendShape(headings, code >> SHAPE_BITS);
    const int own = int(headings.size()) - 1;
    const int dx = appendShape(headings, code);
    const Point toNext(2 * dx, headings[own].y + headings.back().y);

    VertexRule rule{};
    rule.rise = packVertex(0, toNext.y);
    rule.stride = turnsOnly ? packVertex(0, 2 * headings[own].y) : packVertex(dx < 0 ? -2 : 2, 0);
    const std::vector<ModelVertex> path = placeVertices(headings, own, vertices);
    for (size_t i = 0; i < path.size(); ++i)
    {
        const auto [at, edge] = path[i];
        if (edge < own || edge > own + std::abs(dx) || (turnsOnly && isCollinear(path, i)))
            continue;
        if (turnsOnly && edge > own + 1)
            rule.endOffset = packVertex(at.x - toNext.x, at.y - toNext.y);
        else if (rule.count < VertexRule::LEADING)
            rule.leading[rule.endSlot++] = packVertex(at.x, at.y);
        ++rule.count;
    }
    if (!turnsOnly)
        rule.count -= std::abs(dx);
    return rule;
}

std::vector<VertexRule> makeRules(int vertices, bool turnsOnly)
{
    std::vector<VertexRule> rules(turnsOnly ? TURNS_ONLY_CODES : EVERY_VERTEX_CODES);
    for (unsigned code = 0; code < rules.size(); ++code)
        rules[code] = makeRule(code, vertices, turnsOnly);

    VertexRule& lone = rules[LONE_PIXEL_CODE] = VertexRule{};
    lone.count = turnsOnly ? 1 : 0; // its |dx| is 1
    lone.endSlot = 1;
    lone.leading[0] = packVertex(1, 0);
    return rules;
}

template <int Vertices, bool TurnsOnly>
const VertexRule* cachedRules()
{
    static const std::vector<VertexRule> rules = makeRules(Vertices, TurnsOnly);
    return rules.data();
}

template <int Vertices>
VertexRules rulesFor(bool turnsOnly)
{
    return {turnsOnly ? cachedRules<Vertices, true>() : cachedRules<Vertices, false>(), turnsOnly};
}

} // namespace

VertexRules vertexRules(int vertices, bool turnsOnly)
{
    switch (vertices)
    {
    case CONTOUR_CORNERS:
        return rulesFor<CONTOUR_CORNERS>(turnsOnly);
    case CONTOUR_CENTERS:
        return rulesFor<CONTOUR_CENTERS>(turnsOnly);
    default:
        return rulesFor<CONTOUR_DILATED>(turnsOnly);
    }
}

} // namespace cv::dilated
