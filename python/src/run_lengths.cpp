// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

#include "run_lengths.hpp"

#include <algorithm>
#include <utility>

namespace extension {

using namespace cv;

namespace {

// In text, a number is groups of five bits from the lowest up, each with a flag that more follow, plus '0'. From the
// fourth on, it is the difference from the run two before.
constexpr int GROUP_BITS = 5, GROUP = (1 << GROUP_BITS) - 1, SIGN = 1 << (GROUP_BITS - 1), MORE = 1 << GROUP_BITS;
constexpr size_t FIRST_DIFFERENCE = 3;
constexpr std::int64_t LONGEST_RUN = std::int64_t(1) << 62;

[[noreturn]] void refuse(const std::string& fault)
{
    CV_Error_(Error::StsBadArg, ("The RLE is corrupt: %s. Pass it as pycocotools encodes it.", fault.c_str()));
}

//! Calls `visit` with the first and the last pixel of each run of the foreground.
template <class Visit>
void forEachRun(const RunLengths& runs, int rows, const Visit& visit)
{
    const auto pixelAt = [rows](std::int64_t index) { return Point(int(index / rows), int(index % rows)); };
    std::int64_t begin = 0;
    for (size_t run = 0; run < runs.size(); begin += runs[run++])
    {
        if (run % 2 == 1 && runs[run] > 0)
            visit(pixelAt(begin), pixelAt(begin + runs[run] - 1));
    }
}

void checkCover(const RunLengths& runs, Size size)
{
    std::int64_t left = std::int64_t(size.width) * size.height;
    for (size_t run = 0; run < runs.size() && left >= 0; left -= runs[run++])
    {
        if (runs[run] < 0)
            refuse(format("count %zu is negative", run));
    }
    if (left != 0)
        refuse(format("its counts add up to %s than its size, [%d, %d]", left > 0 ? "less" : "more", size.height,
                      size.width));
}

} // namespace

RunLengths parseRunLengths(std::string_view text)
{
    RunLengths runs;
    for (size_t at = 0; at < text.size();)
    {
        std::int64_t value = 0;
        for (int shift = 0, group = MORE; group & MORE; shift += GROUP_BITS)
        {
            if (at == text.size() || shift + GROUP_BITS > 60)
                refuse(format("count %zu does not end", runs.size()));
            group = text[at++] - '0';
            if (group < 0 || group >= 2 * MORE)
                refuse(format("character %zu of its counts is not between '0' and 'o'", at - 1));
            const bool isNegative = (group & (MORE | SIGN)) == SIGN;
            value += ((group & GROUP) - (isNegative ? MORE : 0)) * (std::int64_t(1) << shift);
        }
        runs.push_back(value + (runs.size() >= FIRST_DIFFERENCE ? runs.end()[-2] : 0));
        if (runs.back() < 0 || runs.back() > LONGEST_RUN)
            refuse(format("count %zu is out of range", runs.size() - 1));
    }
    return runs;
}

std::string formatRunLengths(const RunLengths& runs)
{
    std::string text;
    for (size_t run = 0; run < runs.size(); ++run)
    {
        std::int64_t value = runs[run] - (run >= FIRST_DIFFERENCE ? runs[run - 2] : 0);
        for (; value < -SIGN || value >= SIGN; value >>= GROUP_BITS)
            text += char('0' + MORE + (value & GROUP));
        text += char('0' + (value & GROUP));
    }
    return text;
}

RunLengths runLengthsOf(const Rings& rings, std::int64_t rows, std::int64_t cols)
{
    std::vector<std::int64_t> flips;
    forEachCrossing(
        rings, [](Point2d point) { return Point2d(point.y, point.x); },
        [&](const Crossing& crossing) {
            const auto x = std::int64_t(std::floor(crossing.point.y)),
                       y = std::int64_t(firstPixelFrom(crossing.point.x));
            if (x >= 0 && x < cols)
                flips.push_back(x * rows + std::clamp<std::int64_t>(y, 0, rows));
        });
    std::sort(flips.begin(), flips.end());
    RunLengths runs;
    std::int64_t begin = 0;
    for (size_t i = 0; i < flips.size(); ++i)
    {
        if (i + 1 < flips.size() && flips[i] == flips[i + 1])
            ++i;
        else
            runs.push_back(flips[i] - std::exchange(begin, flips[i]));
    }
    if (begin < rows * cols)
        runs.push_back(rows * cols - begin);
    return runs;
}

SqueezedMask::SqueezedMask(const RunLengths& runs, Size size)
{
    checkCover(runs, size);
    forEachRun(runs, size.height, [&](Point first, Point last) {
        xs.insert(xs.end(), {first.x, first.x + 1, last.x, last.x + 1});
        ys.insert(ys.end(), {first.y, last.y + 1});
        if (first.x != last.x)
            ys.insert(ys.end(), {0, size.height});
    });
    for (std::vector<int>* lines : {&xs, &ys})
    {
        std::sort(lines->begin(), lines->end());
        lines->erase(std::unique(lines->begin(), lines->end()), lines->end());
    }

    const auto indexIn = [](const std::vector<int>& lines, int line) {
        return int(std::lower_bound(lines.begin(), lines.end(), line) - lines.begin());
    };
    // A run begins and ends with a flip. In each further column that it reaches, it also begins at the top.
    forEachRun(runs, size.height, [&](Point first, Point last) {
        const int left = indexIn(xs, first.x), right = indexIn(xs, last.x);
        flips.push_back({indexIn(ys, first.y), {left, left + 1}});
        flips.push_back({indexIn(ys, last.y + 1), {right, right + 1}});
        if (left != right)
            flips.push_back({0, {left + 1, right + 1}});
    });
    std::sort(flips.begin(), flips.end(), [](const Flip& a, const Flip& b) { return a.y > b.y; });
    row.resize(size_t(cols()));
}

const uchar* SqueezedMask::nextRow()
{
    for (; !flips.empty() && flips.back().y == nextY; flips.pop_back())
    {
        for (int x = flips.back().columns.start; x < flips.back().columns.end; ++x)
            row[size_t(x)] ^= 1;
    }
    ++nextY;
    return row.data();
}

} // namespace extension
