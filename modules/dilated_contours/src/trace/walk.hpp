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
    Walker(const SomeGraph& graph_, const Detail& detail_, Slab& slab_)
        : graph(graph_), paths(graph_.paths()), detail(detail_), slab(slab_)
    {
    }

    void run()
    {
        // A line from above gives a trail, and one from below two at most.
        const size_t candidates = graph.candidates().size(), above = graph.topLines(), below = graph.bottomLines();
        nextStep = slab.steps.allocate(graph.stepCount(Kind));
        trails = slab.trails.allocate(candidates + above / 2 + below);
        slab.heads.allocate(candidates);
        slab.entries.allocate(std::max(above, below));
        slab.trailCount = 0;

        for (int line = 0; line < graph.topLines(); line += 2)
            walkFragment<false>(line);
        for (int line = 1; line < graph.bottomLines(); line += 2)
            walkFragment<true>(line);
        walkLoops();
    }

private:
    // A mark names the trail that owns a way.
    static int markOf(int trail) { return ~trail; }
    static int ownerOf(int mark) { return ~mark; }

    //! Until its first candidate comes, Trail::loop of the trail before a possible start of its loop.
    static constexpr int AWAITS_HEAD = -2;

    struct Walk
    {
        int way;
        Step* step;
        std::int64_t vertices;
        unsigned code;
        std::uint32_t y;
    };

    //! Waits for one link; everything else is done meanwhile. A trail's first step is completed by Trail::follow.
    template <bool IsFirst>
    static void advance(const typename SomeGraph::Paths& on, const signed char* counts, Walk& walk, int mark)
    {
        if constexpr (Kind == Detail::JUNCTIONS)
        {
            on.walkJunctions(walk.way, mark, walk.step);
        }
        else
        {
            const Stretch stretch = on.walkStretch(walk.way, mark);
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

    Trail& addTrail(Step* end, std::int64_t vertices, int next)
    {
        Trail& trail = trails[slab.trailCount++] = {nextStep, int(end - nextStep), 0, next, NONE};
        trail.setVertexCount(Kind == Detail::JUNCTIONS ? trail.stepCount : vertices);
        nextStep = end;
        return trail;
    }

    template <bool FromBelow>
    void walkFragment(int line)
    {
        if (!paths.isTraced(line, FromBelow))
            return;
        const auto on = paths;
        const signed char* const counts = detail.counts;
        const int mark = markOf(slab.entries[line] = slab.trailCount);
        Walk walk{on.template enter<Kind>(line, FromBelow, mark), nextStep, 0, FromBelow * NEXT_LINE_UP, 0};
        int earliestWay = walk.way;
        Step* earliest = walk.step;
        if (on.isInside(walk.way))
            advance<true>(on, counts, walk, mark);
        while (on.isInside(walk.way))
        {
            if constexpr (FromBelow)
            {
                earliest = walk.way < earliestWay ? walk.step : earliest;
                earliestWay = std::min(earliestWay, walk.way);
            }
            advance<false>(on, counts, walk, mark);
        }
        on.links[walk.way] = mark;

        // Only a fragment that never touches the slab above can hold the start of its loop.
        if (FromBelow && on.isBelow(walk.way))
            walk.vertices -= addTrailBeforeStart(earliest, walk.step);
        addTrail(walk.step, walk.vertices, ~on.lineAt(walk.way));
    }

    //! An outer loop starts after its earliest stretch, and a hole with it. Returns the vertices that the rest lacks.
    std::int64_t addTrailBeforeStart(Step* earliest, const Step* end)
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
        addTrail(start, before, slab.trailCount + 1).loop = AWAITS_HEAD;
        return before + first;
    }

    void walkLoop(const Candidate& head)
    {
        const auto on = paths;
        const signed char* const counts = detail.counts;
        const int start = on.template startOf<Kind>(head), mark = markOf(slab.trailCount);
        Walk walk{start, nextStep, 0, head.isHole * NEXT_LINE_UP, 0};
        advance<true>(on, counts, walk, mark);
        do
            advance<false>(on, counts, walk, mark);
        while (walk.way != start);

        Trail& trail = addTrail(walk.step, walk.vertices, slab.trailCount);
        if constexpr (Kind != Detail::JUNCTIONS)
            trail.follow(walk.step[-1], detail);
    }

    //! Candidates are in raster order, so each loop is met at its start and everything before that has an owner.
    void walkLoops()
    {
        const Label* const labels = graph.candidateLabels();
        paths.links[0] = markOf(NONE);
        slab.headLabels.clear();
        Head* head = slab.heads.data();
        for (const Candidate& candidate : graph.candidates())
        {
            int trail = slab.trailCount;
            if (const int link = paths.links[candidate.way]; link >= 0)
            {
                walkLoop(candidate);
            }
            else if (trails[ownerOf(link)].loop == AWAITS_HEAD)
            {
                trails[ownerOf(link)].loop = NONE;
                trail = ownerOf(link) + 1;
            }
            else
            {
                continue;
            }
            *head++ = {trail, 2 * ownerOf(paths.links[candidate.neighbour]) + candidate.isHole};
            if (labels)
                slab.headLabels.push_back(labels[&candidate - graph.candidates().data()]);
        }
        slab.headCount = int(head - slab.heads.data());
    }

    const SomeGraph& graph;
    const typename SomeGraph::Paths paths;
    const Detail detail;
    Slab& slab;
    Step* nextStep = nullptr;
    Trail* trails = nullptr;
};

//! Uses up `graph`.
template <class SomeGraph>
void walkSlab(const SomeGraph& graph, const Detail& detail, Slab& slab)
{
    if (detail.kind == Detail::EDGES)
        Walker<SomeGraph, Detail::EDGES>(graph, detail, slab).run();
    else if (detail.kind == Detail::EDGES_AND_TURNS)
        Walker<SomeGraph, Detail::EDGES_AND_TURNS>(graph, detail, slab).run();
    else if (detail.kind == Detail::TURNS)
        Walker<SomeGraph, Detail::TURNS>(graph, detail, slab).run();
    else
        Walker<SomeGraph, Detail::JUNCTIONS>(graph, detail, slab).run();
}

} // namespace cv::dilated

#endif
