// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

#include "precomp.hpp"
#include "polygons/corner_loops.hpp"

namespace cv::dilated {
namespace {

Request withHolesAsChildren(Request request)
{
    request.options.mode = RETR_CCOMP;
    return request;
}

} // namespace

TracedPieces::TracedPieces(const Request& request, int outline, std::int64_t firstRow_)
    : traced(withHolesAsChildren(request), {Detail::JUNCTIONS, nullptr}), isLabelled(request.labelled),
      firstRow(firstRow_)
{
    if (outline == POLYGON_SUBPIXEL)
        level.emplace(request);
    // Within a label, the engine gives the last in raster order first.
    std::ptrdiff_t firstOfLabel = 0;
    for (int contour = 0; contour < traced.size(); contour += traced.familySize(contour))
    {
        if (isLabelled && contour > 0 && traced.label(contour) != traced.label(outers.back()))
            std::reverse(outers.begin() + std::exchange(firstOfLabel, std::ptrdiff_t(size())), outers.end());
        outers.push_back(contour);
    }
    std::reverse(outers.begin() + firstOfLabel, outers.end());
}

size_t TracedPieces::cornerCount(size_t piece) const
{
    size_t count = 0;
    for (int contour = outers[piece], end = contour + traced.familySize(contour); contour < end; ++contour)
        count += size_t(traced.vertexCount(contour));
    return count;
}

void TracedPieces::read(size_t piece, CornerLoops& loops) const
{
    // In the order of labels, each piece lies somewhere else in memory.
    constexpr size_t AHEAD = 3;
    if (piece + 2 * AHEAD < size())
    {
        prefetch(traced.firstTrail(outers[piece + 2 * AHEAD]), 0);
        prefetch(traced.firstTrail(outers[piece + AHEAD])->steps, 0);
    }
    loops.clear();
    loops.corners.reserve(cornerCount(piece));
    const int outer = outers[piece], family = traced.familySize(outer);
    for (int rank = 0; rank < family; ++rank)
    {
        const int contour = rank == 0 ? outer : outer + family - rank; // the holes in raster order
        level ? appendEdges(contour, loops.corners) : appendCorners(contour, loops.corners);
        loops.closeLoop();
    }
}

void TracedPieces::appendCorners(int contour, std::vector<LoopCorner>& corners) const
{
    for (const Trail* trail : traced.trails(contour))
    {
        corners.resize(corners.size() + size_t(trail->stepCount));
        std::transform(
            trail->steps, trail->steps + trail->stepCount, corners.end() - trail->stepCount, [this](const Step& step) {
                return LoopCorner{firstRow + yOf(cornerOf(step)), std::int32_t(xOf(cornerOf(step))), step.code};
            });
    }
}

void TracedPieces::appendEdges(int contour, std::vector<LoopCorner>& corners) const
{
    traced.trails(contour).forEachStep([&](Corner from, const Step& step) {
        const Corner to = cornerOf(step);
        const Corner unit = yOf(from) == yOf(to) ? UNIT_X : UNIT_Y, heading = to > from ? unit : 0 - unit;
        for (Corner corner = from; corner != to; corner += heading)
        {
            const auto share = std::uint32_t(level->shareAt(2 * corner + heading) * LoopCorner::WHOLE_SHARE);
            corners.push_back({firstRow + yOf(corner), std::int32_t(xOf(corner)), share << LoopCorner::CODE_BITS});
        }
    });
}

} // namespace cv::dilated
