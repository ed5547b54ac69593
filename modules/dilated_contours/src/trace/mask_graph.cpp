// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

#include "precomp.hpp"
#include "trace/mask_graph.hpp"

namespace cv::dilated {
namespace {

//! Equals no corner.
constexpr Corner NOWHERE = ~Corner(0);

} // namespace

void MaskGraph::bind(const SectionJob& newJob)
{
    job = &newJob;
    const int cols = job->request.image.cols;
    constexpr int WORDS_AT_ONCE = 512; // enough to make the loops long, and little for the first-level cache
    const int mostRows = std::max(job->request.image.rows / 4, 16); // so that a small image can be cut into slabs too
    stride = wordsPerRow(cols);
    rowsAtOnce = std::clamp(WORDS_AT_ONCE / stride, 1, std::min(job->rows.size(), mostRows));
    words.allocate(1 + size_t(stride) * (rowsAtOnce + 1))[0] = 0;
    const size_t total = size_t(stride) * rowsAtOnce;
    Word* const memory = endWords.allocate(3 * total + total / WORD_BITS + 1);
    ends = {memory, memory + total, memory + 3 * total, memory + 2 * total};
    for (int row = 0; row < rowsAtOnce; ++row)
    {
        for (int word = 0; word < stride; ++word)
            memory[2 * total + size_t(row) * stride + word] = packPoint(word * WORD_BITS, row);
    }
    readRow(job->rows.start - 1, lastRow());

    if (columns <= size_t(cols) || hasOpenLines) // only an exception leaves lines open
    {
        columns = 0;
        open.reset(static_cast<int*>(std::calloc(size_t(cols) + 1, sizeof(int))));
        if (!open)
            throw std::bad_alloc();
        columns = size_t(cols) + 1;
    }
}

void MaskGraph::readRow(int y, Word* row) const
{
    const uchar* const pixels = job->pixels(y);
    if (!pixels)
        std::fill_n(row, stride, 0);
    else if (job->packedImage)
        std::copy_n(job->packedImage + size_t(y) * stride, stride, row);
    else
        job->foreground.pack(pixels, row);
}

template <class Visit>
void MaskGraph::forEachLine(const Visit& visit) const
{
    const Word* const row = lastRow();
    for (int word = 0; word < stride; ++word)
    {
        for (Word bits = row[word] ^ (row[word] << 1 | row[word - 1] >> (WORD_BITS - 1)); bits != 0; bits &= bits - 1)
            visit(word * WORD_BITS + lowestBit(bits));
    }
}

void MaskGraph::beginSlab()
{
    hasOpenLines = true;
    candidateList.clear();
    size = UNUSED;
    forEachLine([this](int x) { open[x] = size++; });
    firstInside = size;
    linesAbove = size - UNUSED;
    reserve(std::int64_t(size) + ScanKernels::CORNERS_PER_WORD, 1);
    corners[size - 1] = NOWHERE;
}

int MaskGraph::addRows(int y, int most)
{
    const BitRows rows{lastRow() + stride, stride, y, std::min(most, rowsAtOnce)};
    const RowSource* const source = job->request.rowSource;
    const int fromSource = source ? std::min(rows.count, job->request.image.rows - y) : 0;
    for (int row = 0; row < fromSource; ++row)
        job->foreground.pack((*source)(), lastRow() + size_t(row + 1) * stride);
    for (int row = fromSource; row < rows.count; ++row)
        readRow(y + row, lastRow() + size_t(row + 1) * stride);

    job->kernels.findEnds(rows, ends);
    int sizes[] = {size, size + 1};
    do
        reserve(std::int64_t(sizes[0]) + ScanKernels::CORNERS_PER_WORD, 1);
    while (!job->kernels.listCorners(rows, ends, corners.data(), sizes, capacity));
    corners[sizes[0]] = NOWHERE;
    link(rows, std::exchange(size, sizes[0]));

    std::copy_n(lastRow() + size_t(rows.count) * stride, stride, lastRow());
    return rows.count;
}

// In each column, corners open and close a line in turn, so one slot for each column pairs them. The invariant is that
// open[x] holds the corner at the top of the line that is open in column x, or 0.
//
//   0---1         Corners 0 and 1 open lines, and 2 closes one. Corners 3 and 4 are the same point, a saddle. The
//   | # |         first of them to be taken closes the line from above, and the other opens the one below. The first
//   2--3/4--5     must be the bottom of a shape for connectivity 4, as here, and the top of one for 8. That is all
//       | # |     that connectivity decides.
void MaskGraph::link(const BitRows& rows, int begin)
{
    const Corner* const all = corners.data();
    int *const partners = links.data(), *const slots = open.get();
    const bool bottomsFirst = job->request.options.connectivity == 4;
    const bool needsNeighbours = job->request.options.mode != RETR_LIST;
    const auto rowBelow = [&rows](Corner corner) {
        return rows.words + size_t(yOf(corner) - rows.firstY) * rows.stride;
    };
    // Returns 0 if the corner opens a line. If it closes one, it leaves `successor` open. The two are equally likely,
    // so there is no branch: a corner that opens a line is linked with the unused corner 0 for the time being.
    const auto take = [=](int corner, std::uint32_t x, int successor) {
        const int top = slots[x];
        partners[corner] = top;
        partners[top] = corner;
        slots[x] = successor | (corner & -int(top == 0)); // the corner itself if it opens a line
        return top;
    };

    int waiting = 0; // the right end of the last stretch, if it is a saddle and must be taken second
    for (int corner = begin, end = size; corner < end; corner += 2)
    {
        const Corner left = all[corner], right = all[corner + 1];
        const int x = int(xOf(left));
        int closed = take(corner, x, std::exchange(waiting, 0));
        if (right == all[corner + 2] && bitAt(rowBelow(left), x) == bottomsFirst)
            waiting = corner + 1;
        else
            closed |= take(corner + 1, xOf(right), 0);

        if (closed == 0) // a line goes down from either end
        {
            // The nearest line on the left is where the row last changes, which for a hole is before a run of ones.
            const Word* const row = rowBelow(left);
            const bool isHole = !bitAt(row, x);
            const int before = needsNeighbours ? lastBitBefore(row, x, -Word(isHole)) : NONE;
            const int neighbour = needsNeighbours && (isHole || before != NONE) ? slots[before + 1] : 0;
            candidateList.emplace_back() = {corner, neighbour, isHole};
        }
    }
}

void MaskGraph::endSlab()
{
    int corner = size;
    forEachLine([&](int x) {
        reserve(std::int64_t(corner) + 1, 1);
        const int top = std::exchange(open[x], 0);
        links[corner] = top;
        links[top] = corner++;
    });
    linesBelow = corner - size;
    hasOpenLines = false;
}

} // namespace cv::dilated
