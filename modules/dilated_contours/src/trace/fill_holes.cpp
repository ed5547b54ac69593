// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

#include "precomp.hpp"
#include "trace/fill_holes.hpp"
#include "support/tasks.hpp"

namespace cv::dilated {
namespace {

//! Sparser masks are traced sooner than flooded. It also bounds the two bit planes by 4 bytes for each edge.
constexpr int MOST_PIXELS_PER_EDGE = 16;

//! Going around the image costs as much as tracing about this many edges in each row.
constexpr int FEWEST_EDGES_PER_ROW = 16;

//! A flood that needs more than a word for so many edges is given up, having wasted a few percent of the time.
constexpr int EDGES_PER_VISIT = 24;

//! A closed row, then an open one: the flood goes around the image and never leaves the buffer.
constexpr size_t MARGIN_ROWS = 2;

//! The number of vertical pixel edges, from a few rows. `words` is room for one.
std::int64_t estimateEdges(const ImageView& image, const Foreground& rule, Word* words)
{
    constexpr int SAMPLED_ROWS = 16, LEAST_SPACING = 15; // odd, so as to meet both rows of a period of two
    const int spacing = std::max(image.rows / SAMPLED_ROWS, LEAST_SPACING) | 1;
    std::int64_t edges = 0, sampled = 0;
    for (std::int64_t y = std::min(spacing, image.rows) / 2; y < image.rows; y += spacing, ++sampled)
    {
        rule.pack(image.row(int(y)), words);
        for (int word = 0; word < wordsPerRow(image.cols); ++word)
            edges += countBits((words[word] ^ words[word] >> 1) << 1);
    }
    return edges * image.rows / sampled;
}

//! The runs of `open` that hold a bit of `seeds`, which must lie within it. Downwards, each round doubles the reach;
//! upwards, a carry does it.
Word spreadAlongRuns(Word seeds, Word open)
{
    Word passable = open;
    for (int reach = 1; reach < WORD_BITS; reach *= 2)
    {
        seeds |= seeds >> reach & passable;
        passable &= passable >> reach;
    }
    return seeds | (open & ~(open + seeds));
}

} // namespace

const Word* HoleFiller::fill(const Request& request, const Foreground& rule)
{
    const ImageView& image = request.image;
    const size_t stride = wordsPerRow(image.cols), size = stride * image.rows, margin = MARGIN_ROWS * stride + 1;
    const std::int64_t edges = estimateEdges(image, rule, mask.allocate(stride));
    if (edges / image.rows < std::max(image.cols / MOST_PIXELS_PER_EDGE, FEWEST_EDGES_PER_ROW))
        return nullptr;

    Word* const foreground = mask.allocate(size);
    Word* const open = unreached.allocate(size + 2 * margin) + margin;
    constexpr int WORDS_PER_TASK = 1 << 13;
    const int tasks = std::min(taskCount(std::int64_t(size), WORDS_PER_TASK), image.rows);
    runTasks(tasks, [&](int task) {
        const int begin = partBegin(image.rows, tasks, task), end = partBegin(image.rows, tasks, task + 1);
        for (int y = begin; y < end; ++y)
            rule.pack(image.row(y), foreground + y * stride);
        std::transform(foreground + begin * stride, foreground + end * stride, open + begin * stride,
                       [](Word word) { return ~word; });
    });
    std::fill(open - margin, open - stride, 0);
    std::fill(open - stride, open, ~Word(0));
    std::fill(open + size, open + size + stride, ~Word(0));
    std::fill(open + size + stride, open + size + margin, 0);

    // The background is 8-connected where the foreground is 4-connected, and the other way round.
    const size_t visitsAround = 6 * (stride + image.rows);
    if (floodOutside(stride, request.options.connectivity == 4, visitsAround + size_t(edges / EDGES_PER_VISIT)))
        std::transform(foreground, foreground + size, open, foreground, [](Word set, Word hole) { return set | hole; });
    return foreground;
}

// Clears what can be reached from outside in `unreached`. Returns false if that takes more than `visits` words.
// The spare bits of one row adjoin the first pixel of the next, so the rows' ends need no special care.
bool HoleFiller::floodOutside(size_t stride, bool diagonal, size_t visits)
{
    constexpr size_t NEIGHBOURS = 8;
    Word* const open = unreached.data();
    Seed* stack = seeds.allocate(1);
    size_t pending = 0;
    // A seed stays on the stack only if it can reach something. A branch for that would be mispredicted.
    const auto push = [&](size_t word, Word bits) {
        stack[pending] = {word, bits};
        pending += (bits & open[word]) != 0;
    };

    push(stride + 1, 1);
    while (pending > 0)
    {
        const auto [word, bits] = stack[--pending];
        if ((bits & open[word]) == 0)
            continue;
        if (visits-- == 0)
            return false;
        stack = seeds.grow(pending + NEIGHBOURS);

        const Word reached = spreadAlongRuns(bits & open[word], open[word]);
        const Word toLeft = reached << (WORD_BITS - 1), toRight = reached >> (WORD_BITS - 1);
        open[word] &= ~reached;
        for (const size_t adjacent : {word - stride, word + stride})
        {
            push(adjacent, diagonal ? reached | reached << 1 | reached >> 1 : reached);
            if (diagonal)
            {
                push(adjacent - 1, toLeft);
                push(adjacent + 1, toRight);
            }
        }
        push(word - 1, toLeft);
        push(word + 1, toRight);
    }
    return true;
}

} // namespace cv::dilated
