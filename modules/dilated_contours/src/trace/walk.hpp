// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

// Follows the links of a graph, and records the steps.

#ifndef OPENCV_DILATED_CONTOURS_WALK_HPP
#define OPENCV_DILATED_CONTOURS_WALK_HPP

#include "trace/graph.hpp"

namespace cv::dilated {

template <class SomeGraph, Detail::Kind Kind>
class Walker
{
public:
    Walker(const SomeGraph& graph_, const Detail& detail_, Strip& strip_)
        : graph(graph_), paths(graph_.paths()), detail(detail_), strip(strip_)
    {
    }

    void run()
    {
        // A line from above gives a piece, and one from below two at most.
        const size_t candidates = graph.candidates().size(), above = graph.topLines(), below = graph.bottomLines();
        nextStep = strip.steps.allocate(graph.stepCount(Kind));
        pieces = strip.pieces.allocate(candidates + above / 2 + below);
        strip.heads.allocate(candidates);
        strip.entries.allocate(std::max(above, below));
        strip.pieceCount = 0;

        for (int line = 0; line < graph.topLines(); line += 2)
            walkFragment<false>(line);
        for (int line = 1; line < graph.bottomLines(); line += 2)
            walkFragment<true>(line);
        walkLoops();
    }

private:
    // A mark names the piece that owns a place.
    static int markOf(int piece) { return ~piece; }
    static int ownerOf(int mark) { return ~mark; }

    //! Until its first candidate comes, Piece::loop of the piece before a possible start of its loop.
    static constexpr int AWAITS_HEAD = -2;

    struct Walk
    {
        int place;
        Step* step;
        std::int64_t vertices;
        unsigned code;
        std::uint32_t y;
    };

    //! Waits for one link; everything else is done meanwhile. A piece's first step is completed by Piece::follow.
    template <bool IsFirst>
    static void advance(const typename SomeGraph::Paths& on, const signed char* counts, Walk& walk, int mark)
    {
        if constexpr (Kind == Detail::JUNCTIONS)
        {
            on.walkJunctions(walk.place, mark, walk.step);
        }
        else
        {
            const Stretch stretch = on.walkStretch(walk.place, mark);
            const unsigned height = distance(std::exchange(walk.y, yOf(stretch.end)), yOf(stretch.end));
            const unsigned turns = stretch.isLeft * STRETCH_LEFT + stretch.nextLineUp * NEXT_LINE_UP;
            if constexpr (Kind == Detail::EDGES)
                walk.code = (walk.code << STRETCH_BITS) + turns;
            else
                walk.code = codeAfter(walk.code, height, turns + (stretch.width == 1) * STRETCH_IS_UNIT);
            setStep(*walk.step++, stretch.end, walk.code);
            if constexpr (!IsFirst && Kind != Detail::EDGES)
                walk.vertices += counts[walk.code];
            if constexpr (!IsFirst && Kind != Detail::TURNS)
                walk.vertices += stretch.width + height;
        }
    }

    Piece& addPiece(Step* end, std::int64_t vertices, int next)
    {
        Piece& piece = pieces[strip.pieceCount++] = {nextStep, int(end - nextStep), 0, next, NONE};
        piece.setVertexCount(Kind == Detail::JUNCTIONS ? piece.stepCount : vertices);
        nextStep = end;
        return piece;
    }

    template <bool FromBelow>
    void walkFragment(int line)
    {
        if (!paths.isTraced(line, FromBelow))
            return;
        const auto on = paths;
        const signed char* const counts = detail.counts;
        const int mark = markOf(strip.entries[line] = strip.pieceCount);
        Walk walk{on.template enter<Kind>(line, FromBelow, mark), nextStep, 0, FromBelow * NEXT_LINE_UP, 0};
        int earliestPlace = walk.place;
        Step* earliest = walk.step;
        if (on.isInside(walk.place))
            advance<true>(on, counts, walk, mark);
        while (on.isInside(walk.place))
        {
            if constexpr (FromBelow)
            {
                earliest = walk.place < earliestPlace ? walk.step : earliest;
                earliestPlace = std::min(earliestPlace, walk.place);
            }
            advance<false>(on, counts, walk, mark);
        }
        on.links[walk.place] = mark;

        // Only a fragment that never touches the strip above can hold the start of its loop.
        if (FromBelow && on.isBelow(walk.place))
            walk.vertices -= addPieceBeforeStart(earliest, walk.step);
        addPiece(walk.step, walk.vertices, ~on.lineAt(walk.place));
    }

    //! An outer loop starts after its earliest stretch, and a hole with it. Returns the vertices that the rest lacks.
    std::int64_t addPieceBeforeStart(Step* earliest, const Step* end)
    {
        Step* start = nextStep;
        std::int64_t before = 0, first = 0;
        if constexpr (Kind != Detail::JUNCTIONS)
        {
            const auto verticesOf = [this](const Step* step) {
                return detail.verticesOf(cornerOf(step[-1]), cornerOf(*step), step->code);
            };
            start = earliest + bool(earliest->code & STRETCH_LEFT);
            for (const Step* step = nextStep + 1; step < start; ++step)
                before += verticesOf(step);
            first = start != nextStep && start != end ? verticesOf(start) : 0;
        }
        addPiece(start, before, strip.pieceCount + 1).loop = AWAITS_HEAD;
        return before + first;
    }

    void walkLoop(const Candidate& head)
    {
        const auto on = paths;
        const signed char* const counts = detail.counts;
        const int start = on.template startOf<Kind>(head), mark = markOf(strip.pieceCount);
        Walk walk{start, nextStep, 0, head.isHole * NEXT_LINE_UP, 0};
        advance<true>(on, counts, walk, mark);
        do
            advance<false>(on, counts, walk, mark);
        while (walk.place != start);

        Piece& piece = addPiece(walk.step, walk.vertices, strip.pieceCount);
        if constexpr (Kind != Detail::JUNCTIONS)
            piece.follow(walk.step[-1], detail);
    }

    //! Candidates are in raster order, so each loop is met at its start and everything before that has an owner.
    void walkLoops()
    {
        const Label* const labels = graph.candidateLabels();
        paths.links[0] = markOf(NONE);
        strip.headLabels.clear();
        Head* head = strip.heads.data();
        for (const Candidate& candidate : graph.candidates())
        {
            int piece = strip.pieceCount;
            if (const int link = paths.links[candidate.place]; link >= 0)
            {
                walkLoop(candidate);
            }
            else if (pieces[ownerOf(link)].loop == AWAITS_HEAD)
            {
                pieces[ownerOf(link)].loop = NONE;
                piece = ownerOf(link) + 1;
            }
            else
            {
                continue;
            }
            *head++ = {piece, 2 * ownerOf(paths.links[candidate.neighbour]) + candidate.isHole};
            if (labels)
                strip.headLabels.push_back(labels[&candidate - graph.candidates().data()]);
        }
        strip.headCount = int(head - strip.heads.data());
    }

    const SomeGraph& graph;
    const typename SomeGraph::Paths paths;
    const Detail detail;
    Strip& strip;
    Step* nextStep = nullptr;
    Piece* pieces = nullptr;
};

//! Uses up `graph`.
template <class SomeGraph>
void walkStrip(const SomeGraph& graph, const Detail& detail, Strip& strip)
{
    if (detail.kind == Detail::EDGES)
        Walker<SomeGraph, Detail::EDGES>(graph, detail, strip).run();
    else if (detail.kind == Detail::EDGES_AND_TURNS)
        Walker<SomeGraph, Detail::EDGES_AND_TURNS>(graph, detail, strip).run();
    else if (detail.kind == Detail::TURNS)
        Walker<SomeGraph, Detail::TURNS>(graph, detail, strip).run();
    else
        Walker<SomeGraph, Detail::JUNCTIONS>(graph, detail, strip).run();
}

} // namespace cv::dilated

#endif
