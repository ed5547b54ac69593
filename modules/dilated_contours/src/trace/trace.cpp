// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

#include "precomp.hpp"
#include "trace/trace.hpp"

#include <array>

// Keeps a branch from being turned into conditional moves that every pass would pay for.
#ifdef __GNUC__
#define DILATED_CONTOURS_RARELY(condition) __builtin_expect(condition, 0)
#else
#define DILATED_CONTOURS_RARELY(condition) (condition)
#endif

namespace cv::dilated {
namespace {

// Once an edge is walked, its `next` tells which piece owns it. Separators read as owned by NONE.
int ownedBy(int piece)
{
    return -2 - piece;
}

int ownerOf(const Edge& edge)
{
    return -2 - edge.next;
}

//! Added to a piece's index in the `next` of its first edge, so that the raster scan finds it as a head.
constexpr int HEAD_MARK = EdgeTable::MAX_EDGES;

//! Stretches shorter than this are classed by a table, which takes half the instructions of clamping.
constexpr int TABLED_STRETCH = 128;

constexpr std::array<uchar, 2 * TABLED_STRETCH> STRETCH_CLASSES = [] {
    std::array<uchar, 2 * TABLED_STRETCH> classes{};
    for (int dx = -TABLED_STRETCH; dx < TABLED_STRETCH; ++dx)
        classes[dx + TABLED_STRETCH] = uchar(std::clamp(dx, -LONG_STRETCH, LONG_STRETCH) + LONG_STRETCH);
    return classes;
}();

unsigned stretchShape(int dx, int nextEdge)
{
    unsigned index = unsigned(dx) + TABLED_STRETCH;
    if (DILATED_CONTOURS_RARELY(index >= STRETCH_CLASSES.size()))
        index = dx < 0 ? 0 : STRETCH_CLASSES.size() - 1;
    return 2 * STRETCH_CLASSES[index] + (nextEdge & 1);
}

template <bool TurnsOnly>
class Tracer
{
public:
    Tracer(EdgeTable& table_, const LabelRun* labelRuns_, const VertexRule* rules_, Strip& strip_)
        : table(table_), edges(table_.edges()), labelRuns(labelRuns_), rules(rules_), strip(strip_),
          lastRow(table_.rowCount() - 2), begin(table_.rowBegin(1)), end(table_.rowEnd(lastRow))
    {
    }

    void run()
    {
        strip.pieces.clear();
        strip.heads.clear();
        strip.headLabels.clear();
        nextStep = strip.steps.allocate(size_t(end - begin - ROW_SEPARATOR_EDGES * (lastRow - 1)));
        strip.entries.allocate(size_t(std::max(table.rowEnd(1) - begin, end - table.rowBegin(lastRow))));

        for (int edge = table.rowBegin(0); edge < table.rowEnd(0); edge += 2)
            traceFragment<false>(edge);
        for (int edge = table.rowBegin(lastRow + 1) + 1; edge < table.rowEnd(lastRow + 1); edge += 2)
            traceFragment<true>(edge);
        traceLoops();
    }

private:
    static constexpr unsigned CODE_MASK = (TurnsOnly ? TURNS_ONLY_CODES : EVERY_VERTEX_CODES) - 1;

    struct Walk
    {
        int edge;         //!< the next one to walk
        unsigned history; //!< the shapes of the stretches that led to it
        Step* step;
        std::int64_t vertices;
        unsigned skipped; //!< since the last stored step, in units of ONE_SKIPPED
    };

    bool isInside(int edge) const { return unsigned(edge - begin) < unsigned(end - begin); }

    // Each call waits for the load of `next`; everything else here is done while it does.
    void advance(Walk& walk, int owner) const
    {
        Edge& edge = edges[walk.edge];
        walk.edge = std::exchange(edge.next, owner);
        const int dx = edges[walk.edge].x - edge.x;
        walk.history = walk.history << SHAPE_BITS | stretchShape(dx, walk.edge);
        const unsigned code = walk.history & CODE_MASK;
        *walk.step = {dx, code | walk.skipped};
        walk.vertices += rules[code].count + (TurnsOnly ? 0 : std::abs(dx));
        const unsigned isStored = !TurnsOnly || (code & BOTH_DX_BITS) != BOTH_DX_ZERO;
        walk.step += isStored;
        walk.skipped = (walk.skipped + ONE_SKIPPED) & (isStored - 1);
    }

    void addPiece(int firstEdge, int row, Step* stepsEnd, std::int64_t vertices, int next)
    {
        const auto saturated = std::uint32_t(std::min<std::int64_t>(vertices, UINT32_MAX));
        strip.pieces.emplace_back() = {
            nextStep, int(stepsEnd - nextStep), saturated, edges[firstEdge].x, table.imageRow(row), next, NONE};
        nextStep = stepsEnd;
    }

    //! Traces the fragment, if any, that enters from an edge just outside the strip.
    template <bool FromBelow>
    void traceFragment(int outside)
    {
        int first = edges[outside].next, row = FromBelow ? lastRow : 1;
        if (!isInside(first))
            return;
        int piece = int(strip.pieces.size());
        strip.entries[first - table.rowBegin(row)] = piece;

        const unsigned history =
            unsigned(FromBelow) << SHAPE_BITS | stretchShape(edges[first].x - edges[outside].x, first);
        Walk walk{first, history, nextStep, 0, 0}, earliest = walk;
        const int owner = ownedBy(piece);
        do
        {
            if (FromBelow && walk.edge < earliest.edge)
                earliest = walk;
            advance(walk, owner);
        } while (isInside(walk.edge));

        // Only a fragment that never touches the row above can hold its loop's first edge. A piece must begin there.
        const bool leavesBelow = walk.edge >= end;
        if (FromBelow && leavesBelow)
        {
            if (earliest.edge != first)
            {
                addPiece(first, row, earliest.step, earliest.vertices, ++piece);
                first = earliest.edge;
                row = table.rowOf(first);
                walk.vertices -= earliest.vertices;
                earliest.step->code &= CODE_MASK; // the new piece knows where it begins
            }
            edges[first].next = HEAD_MARK + piece;
        }
        addPiece(first, row, walk.step, walk.vertices, ~(walk.edge - table.rowBegin(leavesBelow ? lastRow + 1 : 0)));
    }

    void traceLoop(int first, int row)
    {
        const int piece = int(strip.pieces.size()), owner = ownedBy(piece);
        Walk walk{first, unsigned(first & 1), nextStep, 0, 0};
        do
            advance(walk, owner);
        while (walk.edge != first);

        if constexpr (TurnsOnly) // only now is it known what comes before the first step
        {
            walk.vertices -= rules[nextStep->code].count;
            nextStep->code = (walk.history << SHAPE_BITS | nextStep->code) & CODE_MASK;
            walk.vertices += rules[nextStep->code].count;
        }
        if (walk.vertices == 0)
        {
            nextStep->code = LONE_PIXEL_CODE;
            walk.vertices = 1;
        }
        addPiece(first, row, walk.step, walk.vertices, piece);
    }

    //! The separator after the last row stops this at `end`, see traceLoops.
    int firstUnownedFrom(int edge) const
    {
        while ((edges[edge].next & edges[edge + 1].next & edges[edge + 2].next & edges[edge + 3].next) < 0)
            edge += 4;
        // Owned edges are negative: count how many come first, without branching on it.
        const int one = edges[edge].next, two = one & edges[edge + 1].next, three = two & edges[edge + 2].next;
        return edge + (one < 0) + (two < 0) + (three < 0);
    }

    //! Scans in raster order, so each loop is met at its first edge and everything before that has an owner.
    void traceLoops()
    {
        edges[end].next = 0;
        int row = 1;
        for (int edge = firstUnownedFrom(begin); edge < end; edge = firstUnownedFrom(edge + 1))
        {
            int piece = edges[edge].next - HEAD_MARK;
            if (piece >= 0)
            {
                edges[edge].next = ownedBy(piece);
            }
            else
            {
                while (edge >= table.rowEnd(row))
                    ++row;
                piece = int(strip.pieces.size());
                traceLoop(edge, row);
            }

            const bool isHole = edge & 1;
            const int previous = labelRuns && !isHole ? labelRuns[edge / 2].previousEnd : edge - 1;
            strip.heads.emplace_back() = {piece, ownerOf(edges[previous]), isHole};
            if (labelRuns)
                strip.headLabels.push_back(labelRuns[edge / 2].label);
        }
    }

    EdgeTable& table;
    Edge* const edges;
    const LabelRun* const labelRuns;
    const VertexRule* const rules;
    Strip& strip;
    const int lastRow;    // the strip's own rows are 1 to lastRow of the table
    const int begin, end; // and these are their edges
    Step* nextStep = nullptr;
};

} // namespace

void traceStrip(EdgeTable& table, const LabelRun* labelRuns, VertexRules rules, Strip& strip)
{
    if (rules.turnsOnly)
        Tracer<true>(table, labelRuns, rules.byCode, strip).run();
    else
        Tracer<false>(table, labelRuns, rules.byCode, strip).run();
}

} // namespace cv::dilated
