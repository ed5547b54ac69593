// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

#include "precomp.hpp"

#include "draw/shapes.hpp"
#include "support/bits.hpp"
#include "support/scratch.hpp"

#include <numeric>

namespace cv::dilated {
namespace {

//! The first pixel centre at or after `coordinate`, within [0, size].
int firstCentreFrom(double coordinate, int size)
{
    const double clamped = std::min(std::max(coordinate, 0.0), double(size));
    const int whole = int(clamped); // std::ceil would be a call, unless the compiler may use SSE4.1
    return whole < clamped ? whole + 1 : whole;
}

//! The columns at which the sides cross each row of pixel centres, by a counting sort.
struct RowCrossings
{
    static constexpr std::size_t KEPT_BYTES = 8 << 20;

    Range rows;
    std::vector<size_t> ends; //!< in `columns`, for each of `rows`
    Buffer<int> columns, pointRows;

    size_t bytes() const { return bytesOf(ends) + columns.bytes() + pointRows.bytes(); }

    void find(const Shapes& shapes, Size size)
    {
        const Point2d* const points = shapes.points();
        int* const below = pointRows.allocate(shapes.pointCount());
        rows = {size.height, 0};
        for (size_t i = 0; i < shapes.pointCount(); ++i)
        {
            below[i] = firstCentreFrom(points[i].y, size.height);
            rows = {std::min(rows.start, below[i]), std::max(rows.end, below[i])};
        }

        // Each side adds to the count of its first row and takes from that after its last, so two sums give the begins.
        const auto indexOf = [points](const Point2d& point) { return &point - points; };
        const int top = rows.start;
        ends.assign(size_t(rows.size()) + 2, 0);
        size_t* const next = ends.data();
        shapes.forEachSide(indexOf, [=](std::ptrdiff_t from, std::ptrdiff_t to) {
            if (below[from] != below[to])
            {
                ++next[std::min(below[from], below[to]) - top + 1];
                --next[std::max(below[from], below[to]) - top + 1];
            }
        });
        for (int pass = 0; pass < 2; ++pass)
            std::partial_sum(ends.begin(), ends.end(), ends.begin());

        int* const all = columns.allocate(ends.back());
        shapes.forEachSide(indexOf, [=](std::ptrdiff_t from, std::ptrdiff_t to) {
            if (below[from] == below[to])
                return;
            // A shared side must round alike in both directions.
            const bool goesDown = below[from] < below[to];
            const std::ptrdiff_t upper = goesDown ? from : to, lower = goesDown ? to : from;
            const Point2d first = points[upper], last = points[lower];
            for (int y = below[upper], end = below[lower]; y < end; ++y)
            {
                const double x = y == first.y || first.x == last.x ? first.x : crossingAt(first, last, y);
                all[next[y - top]++] = firstCentreFrom(x, size.width);
            }
        });
    }
};

//! Sorts `columns` by flipping their bits in `words`, which are zero before and after. Equal pairs cancel.
int* sortColumns(int* columns, int* end, Word* words)
{
    unsigned first = UINT_MAX, last = 0;
    for (const int* column = columns; column != end; ++column)
    {
        const unsigned word = unsigned(*column) / WORD_BITS;
        words[word] ^= Word(1) << (unsigned(*column) % WORD_BITS);
        first = std::min(first, word);
        last = std::max(last, word);
    }
    for (unsigned word = first; word <= last; ++word)
    {
        for (Word bits = std::exchange(words[word], 0); bits != 0; bits &= bits - 1)
            *columns++ = int(word) * WORD_BITS + lowestBit(bits);
    }
    return columns;
}

} // namespace

void fillShapes(Mat& image, const Shapes& shapes, const Scalar& color)
{
    const Scratch<RowCrossings> crossings;
    crossings->find(shapes, image.size());

    constexpr size_t BRUSH_PIXELS = 128;
    const Mat brush(1, BRUSH_PIXELS, image.type(), color);
    const size_t pixelSize = image.elemSize();
    std::vector<Word> words(size_t(wordsPerRow(image.cols)));
    int* begin = crossings->columns.data();
    for (int y = crossings->rows.start; y < crossings->rows.end; ++y)
    {
        int* const end = crossings->columns.data() + crossings->ends[y - crossings->rows.start];
        uchar* const row = image.ptr(y);
        for (const int *span = begin, *last = sortColumns(begin, end, words.data()); span != last; span += 2)
        {
            if (pixelSize == 1)
            {
                std::memset(row + span[0], *brush.data, size_t(span[1] - span[0]));
                continue;
            }
            for (size_t x = span[0], stop = span[1]; x < stop; x += BRUSH_PIXELS)
                std::memcpy(row + x * pixelSize, brush.data, std::min(stop - x, BRUSH_PIXELS) * pixelSize);
        }
        begin = end;
    }
}

} // namespace cv::dilated
