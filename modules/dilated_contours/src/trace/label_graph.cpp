// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

#include "precomp.hpp"
#include "trace/label_graph.hpp"

#include <array>

namespace cv::dilated {
namespace {

// The pixels around a junction are   a b
//                                    c d   and its pattern tells which of them are equal.
enum Pattern : unsigned
{
    AB = 1,
    CD = 2,
    AC = 4,
    BD = 8,
    AD = 16,
    BC = 32,
    D_IS_TRACED = 64,
    C_IS_TRACED = 128,
    PATTERNS = 256
};

constexpr unsigned OUTER = 1, HOLE = 2;

struct Junction
{
    uchar turns[LabelGraph::HEADINGS]; //!< by the heading on arrival, the heading on leaving
    uchar opens;                       //!< which kinds of loop could have their first corner here
    uchar allows;                      //!< which kinds that the junction on the left opens do not go up from here
    uchar code;                        //!< a JunctionCode
    PackedPoint wayCounts;             //!< how many ways out are stretches, and how many lines
};

constexpr Junction describe(unsigned pattern, bool joinsDiagonals)
{
    using G = LabelGraph;
    const auto turn = [=](unsigned ahead, unsigned diagonal, G::Heading straight, G::Heading left, G::Heading right) {
        const bool turnsRight = (pattern & diagonal) && ((pattern & ahead) || joinsDiagonals);
        return uchar(turnsRight ? right : pattern & ahead ? straight : left);
    };
    const auto differ = [=](unsigned pair) { return (pattern & pair) == 0; };
    Junction junction{};
    junction.turns[G::LEFT] = turn(CD, AD, G::LEFT, G::DOWN, G::UP);
    junction.turns[G::RIGHT] = turn(AB, AD, G::RIGHT, G::UP, G::DOWN);
    junction.turns[G::DOWN] = turn(BD, BC, G::DOWN, G::RIGHT, G::LEFT);
    junction.turns[G::UP] = turn(AC, BC, G::UP, G::LEFT, G::RIGHT);
    junction.opens = uchar((differ(BD) && junction.turns[G::LEFT] == G::DOWN && (pattern & D_IS_TRACED) ? OUTER : 0) |
                           (differ(CD) && junction.turns[G::UP] == G::RIGHT && (pattern & C_IS_TRACED) ? HOLE : 0));
    junction.allows = uchar((differ(AB) && junction.turns[G::DOWN] == G::LEFT ? 0 : OUTER) |
                            (junction.turns[G::RIGHT] == G::UP ? 0 : HOLE));
    const int stretches = differ(AC) + differ(BD), lines = differ(AB) + differ(CD);
    junction.wayCounts = stretches * UNIT_X + lines * UNIT_Y;
    junction.code =
        uchar((stretches + lines > 2 ? NODE : 0U) | (stretches + lines == 4 && !differ(AD | BC) ? PINCH : 0U));
    if (pattern % D_IS_TRACED == (AD | BC))
        junction.code =
            uchar((pattern & C_IS_TRACED) && (pattern & D_IS_TRACED) ? junction.code | DOUBLE_PINCH : SADDLE);
    return junction;
}

constexpr auto JUNCTIONS = [] {
    std::array<std::array<Junction, PATTERNS>, 2> all{};
    for (unsigned pattern = 0; pattern < PATTERNS; ++pattern)
    {
        all[0][pattern] = describe(pattern, false);
        all[1][pattern] = describe(pattern, true);
    }
    return all;
}();

template <class Pixel>
Label widen(Pixel pixel, bool isSigned)
{
    return isSigned ? Label(std::make_signed_t<Pixel>(pixel)) : Label(pixel);
}

} // namespace

template <class Call>
void LabelGraph::withPixelType(const Call& call)
{
    switch (job->request.image.pixelSize)
    {
    case 1:
        return call(std::uint8_t{0});
    case 2:
        return call(std::uint16_t{0});
    case 4:
        return call(std::uint32_t{0});
    default:
        return call(std::uint64_t{0});
    }
}

void LabelGraph::bind(const SectionJob& newJob)
{
    job = &newJob;
    const Request& request = job->request;
    cols = request.image.cols;
    stride = wordsPerRow(cols);
    for (Row* row : {&above, &below})
    {
        row->padded.allocate(size_t(cols) * request.image.pixelSize + Row::MARGIN + 2 * sizeof(Label));
        row->changes.allocate(size_t(stride));
    }
    differences.allocate(size_t(stride));
    open.allocate(size_t(cols) + 1);
    runEnds.clear();
    lastHashed = {NONE, 0};

    background = request.background.value_or(0);
    withPixelType([&](auto zero) {
        using Pixel = decltype(zero);
        tracesAll =
            !request.background || widen(Pixel(background), request.image.kind == PixelKind::Signed) != background;
        readRow<Pixel>(job->rows.start - 1, below);
    });
}

template <class Pixel>
void LabelGraph::readRow(int y, Row& row)
{
    Pixel* const pixels = row.pixels<Pixel>();
    const uchar* const source = job->pixels(y);
    row.isOutside = !source;
    if (source)
        job->kernels.copyRow(source, sizeof(Pixel) * cols, row.bytes());
    else
        std::fill_n(pixels, cols, Pixel(background));
    pixels[-1] = pixels[cols] = Pixel(background);

    const auto compare = job->kernels.packersFor(sizeof(Pixel)).differences;
    compare(row.bytes() - sizeof(Pixel), row.bytes(), cols, row.changes.data());
    row.changes[0] |= 1;
    row.changes[cols / WORD_BITS] |= Word(1) << (cols % WORD_BITS);
}

void LabelGraph::reserveJunctions(std::int64_t count)
{
    reserve(count, HEADINGS);
    codes.grow(size_t(capacity), size_t(capacity));
}

//! Calls `visit` for each line that crosses the last row, with its x and whether its left and right side are traced.
template <class Pixel, class Visit>
void LabelGraph::forEachLine(const Visit& visit)
{
    const Pixel* const pixels = below.pixels<Pixel>();
    const auto isTraced = [&](int x) { return x >= 0 && x < cols && (tracesAll || pixels[x] != Pixel(background)); };
    for (int word = 0; word < stride && !below.isOutside; ++word)
    {
        for (Word bits = below.changes[word]; bits != 0; bits &= bits - 1)
        {
            const int x = word * WORD_BITS + lowestBit(bits);
            if (isTraced(x - 1) || isTraced(x))
                visit(x, isTraced(x - 1), isTraced(x));
        }
    }
}

void LabelGraph::beginSlab()
{
    candidateList.clear();
    labels.clear();
    stretchCount = lineCount = 0;
    size = 1; // junction 0 takes the links of lines that do not exist
    reserveJunctions(size);
    withPixelType([this](auto zero) {
        forEachLine<decltype(zero)>([this](int x, bool, bool isRightTraced) {
            reserveJunctions(std::int64_t(size) + 1);
            codes[size] = isRightTraced;
            open[x] = HEADINGS * size++ + LEFT;
        });
    });
    firstInside = size;
    linesAbove = 2 * (size - 1);
}

void LabelGraph::endSlab()
{
    int junction = size;
    withPixelType([&](auto zero) {
        forEachLine<decltype(zero)>([&](int x, bool isLeftTraced, bool) {
            reserveJunctions(std::int64_t(junction) + 1);
            codes[junction] = isLeftTraced;
            links[open[x] / HEADINGS * HEADINGS + DOWN] = HEADINGS * junction + LEFT;
            links[HEADINGS * junction++ + UP] = open[x];
        });
    });
    linesBelow = 2 * (junction - size);
}

int LabelGraph::addRows(int y, int)
{
    std::swap(above, below);
    withPixelType([&](auto zero) {
        readRow<decltype(zero)>(y, below);
        const int end = listJunctions(y);
        tracesAll ? linkRow<decltype(zero), true>(end) : linkRow<decltype(zero), false>(end);
        size = end;
    });
    return 1;
}

//! Appends the corners of the junctions above row `y`, and returns where they end.
int LabelGraph::listJunctions(int y)
{
    // A junction is where the rows differ on either side, and either row changes.
    Word* const found = differences.data();
    const int pixelSize = job->request.image.pixelSize;
    if (tracesAll && (above.isOutside || below.isOutside))
        setBits(found, cols);
    else
        job->kernels.packersFor(pixelSize).differences(above.bytes(), below.bytes(), cols, found);
    int end = size;
    const Word* const changes[] = {above.changes.data(), below.changes.data()};
    for (int word = 0; word < stride;)
    {
        reserveJunctions(std::int64_t(end) + ScanKernels::CORNERS_PER_WORD);
        job->kernels.listJunctions(found, changes, stride, y, word, corners.data(), end, capacity);
    }
    return end;
}

template <class Pixel, bool TracesAll>
void LabelGraph::linkRow(int end)
{
    const Junction* const table = JUNCTIONS[job->request.options.connectivity == 8].data();
    const Pixel *const upper = above.pixels<Pixel>(), *const lower = below.pixels<Pixel>(),
                       untraced = Pixel(background);
    int *const next = links.data(), *const slots = open.data();
    const Corner* const all = corners.data();
    uchar* const junctionCodes = codes.data();
    int leftwards = 0, *head = heads.grow(size_t(end - size) + 1);
    unsigned opened = 0;
    PackedPoint wayCounts = 0;
    for (size_t junction = size_t(size); junction < size_t(end); ++junction)
    {
        const std::ptrdiff_t x = xOf(all[junction]);
        Pixel a = upper[x - 1], b = upper[x], c = lower[x - 1], d = lower[x], outside = untraced;
        if constexpr (TracesAll)
            outside = surround(x, a, b, c, d);
        const unsigned pattern =
            (a == b) +
            2 * ((c == d) +
                 2 * ((a == c) +
                      2 * ((b == d) + 2 * ((a == d) + 2 * ((b == c) + 2 * ((d != outside) + 2 * (c != outside)))))));
        const Junction& kind = table[pattern];

        // Ways that do not exist get links too, which nothing follows.
        const int own = HEADINGS * int(junction), upwards = slots[x] & (int(pattern & AB) - 1);
        int* const ways = next + own;
        next[unsigned(upwards & -HEADINGS) + DOWN] = own + kind.turns[DOWN];
        ways[UP] = upwards;
        ways[RIGHT - HEADINGS] = own + kind.turns[RIGHT];
        ways[LEFT] = std::exchange(leftwards, own + kind.turns[LEFT]);
        slots[x] = own + kind.turns[UP];
        junctionCodes[junction] = kind.code;
        wayCounts += kind.wayCounts;
        const unsigned kinds = std::exchange(opened, kind.opens) & kind.allows;
        *head = own - HEADINGS + int(kinds);
        head += kinds != 0;
    }
    stretchCount += xOf(wayCounts);
    lineCount += yOf(wayCounts);
    for (const int* found = heads.data(); found != head; ++found)
    {
        if (*found & HOLE)
            addCandidate<Pixel>(*found / HEADINGS, true);
        if (*found & OUTER)
            addCandidate<Pixel>(*found / HEADINGS, false);
    }
}

//! Where every label is traced, what is outside the image is a value that none of the four pixels has. Returns it.
template <class Pixel>
Pixel LabelGraph::surround(std::ptrdiff_t x, Pixel& a, Pixel& b, Pixel& c, Pixel& d) const
{
    if (!above.isOutside && !below.isOutside && x > 0 && x < cols)
        return Pixel((~c & 1) | (~d & 2)); // only c and d are asked whether they are traced
    Pixel outside = 0;
    while (outside == a || outside == b || outside == c || outside == d)
        ++outside;
    a = above.isOutside || x == 0 ? outside : a;
    b = above.isOutside || x == cols ? outside : b;
    c = below.isOutside || x == 0 ? outside : c;
    d = below.isOutside || x == cols ? outside : d;
    return outside;
}

template <class Pixel>
void LabelGraph::addCandidate(int junction, bool isHole)
{
    const int x = int(xOf(corners[junction])), mode = job->request.options.mode;
    int neighbour = 0;
    if (isHole && mode != RETR_LIST)
    {
        neighbour = (open[lastBitBefore(below.changes.data(), x)] & -HEADINGS) + DOWN;
    }
    else if (mode == RETR_TREE || mode == RETR_EXTERNAL)
    {
        const int end = previousRunEnd<Pixel>(x, int(yOf(corners[junction])));
        neighbour = end > 0 ? open[end] : 0;
    }
    candidateList.emplace_back() = {HEADINGS * junction + (isHole ? RIGHT : DOWN), neighbour, isHole};
    labels.push_back(widen(below.pixels<Pixel>()[x - isHole], job->request.image.kind == PixelKind::Signed));
}

//! Where the last run before column `x` with that column's label ends, or 0. Each run of a row is hashed at most once.
template <class Pixel>
int LabelGraph::previousRunEnd(int x, int y)
{
    const Word* const changes = below.changes.data();
    if (lastHashed.y != y)
    {
        size_t runs = 0, slots = std::max<size_t>(runEnds.size(), 64);
        for (int word = 0; word < stride; ++word)
            runs += countBits(changes[word]);
        while (slots < 2 * runs)
            slots *= 2;
        runEnds.resize(slots, {NONE, 0});
        lastHashed = {y, 0};
    }

    const Pixel* const pixels = below.pixels<Pixel>();
    const size_t last = runEnds.size() - 1;
    const int shift = WORD_BITS - lowestBit(runEnds.size());
    const auto slotOf = [&](Pixel label) -> RunEnd& {
        // Two rounds of multiplying by 2^64 over the golden ratio, so that no regular spacing of labels collides.
        const Word golden = 0x9E3779B97F4A7C15, mixed = Word(label) * golden;
        size_t slot = size_t((mixed ^ (mixed >> 32)) * golden >> shift);
        while (runEnds[slot].y == y && pixels[runEnds[slot].x - 1] != label)
            slot = (slot + 1) & last;
        return runEnds[slot];
    };
    Word wanted = ~Word(1) << (lastHashed.x % WORD_BITS);
    for (int word = lastHashed.x / WORD_BITS; word <= x / WORD_BITS; ++word, wanted = ~Word(0))
    {
        if (word == x / WORD_BITS)
            wanted &= ~Word(0) >> (WORD_BITS - 1 - x % WORD_BITS);
        for (Word bits = changes[word] & wanted; bits != 0; bits &= bits - 1)
        {
            const int end = word * WORD_BITS + lowestBit(bits);
            slotOf(pixels[end - 1]) = {y, end};
        }
    }
    lastHashed.x = x;
    const RunEnd& found = slotOf(pixels[x]);
    return found.y == y ? found.x : 0;
}

size_t LabelGraph::bytes() const
{
    const size_t rows = 2 * (above.padded.bytes() + above.changes.bytes()) + differences.bytes() + open.bytes();
    return graphBytes() + rows + codes.bytes() + heads.bytes() + bytesOf(labels) + bytesOf(runEnds);
}

} // namespace cv::dilated
