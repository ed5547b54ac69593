// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

// The connected pieces of an image, as the engine traces them.

#ifndef OPENCV_DILATED_CONTOURS_TRACED_PIECES_HPP
#define OPENCV_DILATED_CONTOURS_TRACED_PIECES_HPP

#include "polygons/piece_rings.hpp"
#include "trace/contour_set.hpp"
#include "vertices/level.hpp"

namespace cv::dilated {

//! The trails and the holes of a large piece lie all over memory, so they are fetched this many ahead.
constexpr int FETCHED_AHEAD = 3;

inline void prefetchSteps(const Trail& trail)
{
    prefetch(trail.steps, 0);
    prefetch(trail.steps, CACHE_LINE);
}

//! One loop of a piece, where the engine has stored it.
struct TracedLoop
{
    Trails trails;
    size_t cornerCount;
    const Step* first;     //!< the corner that comes first in raster order, which is the first step or the last
    std::int64_t firstRow; //!< of the traced rows, in the whole image

    LoopCorner cornerAt(const Step& step) const
    {
        return {firstRow + yOf(cornerOf(step)), std::int32_t(xOf(cornerOf(step))), step.code};
    }

    //! Goes once around the loop, so that the first corner is visited last.
    template <class Visit>
    void forEachCornerAfterFirst(const Visit& visit) const
    {
        for (const Trail* const* trail = trails.first; trail != trails.last; ++trail)
        {
            if (trails.last - trail > 2 * FETCHED_AHEAD)
                prefetch(trail[2 * FETCHED_AHEAD], 0);
            if (trails.last - trail > FETCHED_AHEAD)
                prefetchSteps(*trail[FETCHED_AHEAD]);
            const Step *const begin = (*trail)->steps, *const end = begin + (*trail)->stepCount;
            for (const Step* step = begin == first ? begin + 1 : begin; step != end; ++step)
                visit(cornerAt(*step));
        }
        if (first == (*trails.first)->steps)
            visit(cornerAt(*first));
    }
};

//! The pieces are numbered in raster order, in which their steps are also stored. A mask has the one label 1.
class TracedPieces
{
public:
    //! Of the request's options, only the connectivity counts. For POLYGON_SUBPIXEL its image must outlive this.
    TracedPieces(const Request& request, int outline, std::int64_t firstRow = 0);

    size_t size() const { return outers.size(); }
    Label label(size_t piece) const { return isLabelled ? traced.label(outers[piece]) : 1; }
    bool hasSignedLabels() const { return isSigned; }
    size_t cornerCount(size_t piece) const;

    //! False if its loops pass no pinch twice, because they pass fewer than two.
    bool mayTouchItself(size_t piece) const;

    int loopCount(size_t piece) const { return traced.familySize(outers[piece]); }

    //! The outer loop has the index 0, and the holes follow in raster order.
    TracedLoop loop(size_t piece, int index) const
    {
        const int outer = outers[piece], contour = index == 0 ? outer : outer + loopCount(piece) - index;
        if (contour - 2 * FETCHED_AHEAD > outer)
            prefetch(traced.firstTrail(contour - 2 * FETCHED_AHEAD), 0);
        if (contour - FETCHED_AHEAD > outer)
            prefetchSteps(*traced.firstTrail(contour - FETCHED_AHEAD));
        const Trails trails = traced.trails(contour);
        const Trail &firstTrail = **trails.first, &lastTrail = *trails.last[-1];
        const bool endsWithFirstCorner = index == 0 && !isLabelled;
        const Step* const first = endsWithFirstCorner ? lastTrail.steps + lastTrail.stepCount - 1 : firstTrail.steps;
        return {trails, size_t(traced.vertexCount(contour)), first, firstRow};
    }

    //! Copies the loops in that order. For POLYGON_SUBPIXEL, every pixel edge begins with a corner.
    void read(size_t piece, PieceRings& to) const;

private:
    void readEdges(const TracedLoop& loop, PieceRings& to) const;
    size_t edgeCount(size_t piece) const;

    const ContourSet traced;
    const bool isLabelled, isSigned;
    const std::int64_t firstRow; // of the request's image, in the whole one
    std::optional<LevelFinder> level;
    std::vector<int> outers; // the outer contour of each piece; its holes follow it in `traced`, the last one first
};

} // namespace cv::dilated

#endif
