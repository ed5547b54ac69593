// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

#include "precomp.hpp"
#include "trace/label_rows.hpp"

namespace cv::dilated {

void LabelRows::bind(const Request& newRequest, const Kernels& kernels)
{
    request = &newRequest;
    packChanges = kernels.packersFor(request->image.pixelSize).changes;
    changes.allocate(wordsPerRow(request->image.cols));
}

void LabelRows::addRow(EdgeTable& table)
{
    const int row = table.rowCount(), y = table.imageRow(row), begin = table.nextRowBegin();
    if (row == 0)
        latestRuns.clear();

    const int end = y >= 0 && y < request->image.rows ? listRuns(table, y) : begin;
    table.endRow(end);
    findPreviousRuns(begin / 2, end / 2);
    if (row > 0)
        link(table, row - 1);
}

//! Returns the index after the row's last edge. Each run starts out as a loop of its own.
template <class Pixel>
int LabelRows::listRuns(EdgeTable& table, const uchar* pixels)
{
    const int last = request->image.cols - 1, wordCount = wordsPerRow(last);
    packChanges(pixels, last, changes.data());
    changes[last / WORD_BITS] |= Word(1) << (last % WORD_BITS); // now each bit is the last pixel of a run

    int edge = table.nextRowBegin();
    std::int64_t mostEdges = edge;
    for (int word = 0; word < wordCount; ++word)
        mostEdges += 2 * countBits(changes[word]);
    Edge* edges = table.reserve(mostEdges);
    LabelRun* const all = runs.grow(size_t(mostEdges / 2 + 1));

    const bool tracesAll = !request->background;
    const Label background = request->background.value_or(0);
    int start = 0;
    for (int word = 0; word < wordCount; ++word)
    {
        for (Word bits = changes[word]; bits != 0; bits &= bits - 1)
        {
            const int end = word * WORD_BITS + lowestBit(bits) + 1;
            Pixel pixel;
            std::memcpy(&pixel, pixels + sizeof(Pixel) * start, sizeof(Pixel));
            const Label label = Label(pixel); // NOLINT(bugprone-signed-char-misuse): labels may be negative
            edges[edge] = {start, edge + 1};
            edges[edge + 1] = {end, edge};
            all[edge / 2] = {label, ROW_SEPARATOR_EDGES - 1};
            edge += 2 * int(tracesAll | (label != background));
            start = end;
        }
    }
    return edge;
}

int LabelRows::listRuns(EdgeTable& table, int y)
{
    const uchar* pixels = request->image.row(y);
    const bool isSigned = request->image.kind == PixelKind::Signed;
    switch (request->image.pixelSize)
    {
    case 1:
        return isSigned ? listRuns<std::int8_t>(table, pixels) : listRuns<std::uint8_t>(table, pixels);
    case 2:
        return isSigned ? listRuns<std::int16_t>(table, pixels) : listRuns<std::uint16_t>(table, pixels);
    case 4:
        return isSigned ? listRuns<std::int32_t>(table, pixels) : listRuns<std::uint32_t>(table, pixels);
    default:
        return listRuns<std::int64_t>(table, pixels);
    }
}

void LabelRows::findPreviousRuns(int begin, int end)
{
    size_t slots = std::max<size_t>(latestRuns.size(), 64);
    while (slots < 2 * size_t(end - begin))
        slots *= 2;
    latestRuns.resize(slots);

    const int shift = WORD_BITS - lowestBit(slots);
    for (int run = begin; run < end; ++run)
    {
        // Two rounds of multiplying by 2^64 over the golden ratio, so that no regular spacing of labels collides.
        constexpr Word GOLDEN = 0x9E3779B97F4A7C15;
        const Label label = runs[run].label;
        const Word mixed = Word(label) * GOLDEN;
        size_t slot = size_t((mixed ^ (mixed >> 32)) * GOLDEN >> shift);
        while (latestRuns[slot] >= begin && runs[latestRuns[slot]].label != label)
            slot = (slot + 1) & (slots - 1);
        if (latestRuns[slot] >= begin)
            runs[run].previousEnd = 2 * latestRuns[slot] + 1;
        latestRuns[slot] = run;
    }
}

// Wherever two runs of one label touch, the edge that led to the upper run's end and the lower run's end swap their
// successors. Taken from left to right, that gives the links of link.cpp for each label.
void LabelRows::link(EdgeTable& table, int upperRow)
{
    Edge* edges = table.edges();
    const int diagonal = request->options.connectivity == 8;
    const int upperEnd = table.rowEnd(upperRow), lowerEnd = table.rowEnd(upperRow + 1);
    int firstInReach = table.rowBegin(upperRow + 1);
    for (int upper = table.rowBegin(upperRow); upper < upperEnd; upper += 2)
    {
        const int left = edges[upper].x - diagonal, right = edges[upper + 1].x + diagonal;
        const Label label = runs[upper / 2].label;
        while (firstInReach < lowerEnd && edges[firstInReach + 1].x <= left)
            firstInReach += 2;
        int tail = upper;
        for (int lower = firstInReach; edges[lower].x < right; lower += 2)
        {
            if (runs[lower / 2].label == label)
            {
                std::swap(edges[tail].next, edges[lower + 1].next);
                tail = lower + 1;
            }
        }
    }
}

} // namespace cv::dilated
