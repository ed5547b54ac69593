// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

#include "precomp.hpp"
#include "relabel/pieces.hpp"

#include "trace/scan_kernels.hpp"

namespace cv::dilated {

void Pieces::find(const ImageView& labels, const ImageView& mask, int connectivity)
{
    runs.grow(1)[NONE] = {};
    rowBegins.assign(1, 1);
    for (int y = 0; y < labels.rows; ++y)
    {
        const int count = markRunEnds(labels, mask, y);
        const uchar *const pixels = labels.row(y), *const maskRow = mask.data ? mask.row(y) : nullptr;
        withUnsignedOfSize(labels.pixelSize, [&](auto pixel) { addRow<decltype(pixel)>(pixels, maskRow, count); });
        if (y > 0 && connectivity == 4)
            linkToRowAbove<4>(y);
        else if (y > 0)
            linkToRowAbove<8>(y);
    }
    gatherRuns();
}

// Sets the bit of the last pixel of each run, and returns their number. What the mask hides makes no runs.
//
//   pixels     5 5 7 7 1 2 7 7
//   mask       1 1 1 1 0 0 1 1
//   runEnds    0 1 0 1 0 1 0 1
int Pieces::markRunEnds(const ImageView& labels, const ImageView& mask, int y)
{
    const ScanKernels& kernels = selectScanKernels();
    const int words = wordsPerRow(labels.cols), last = labels.cols - 1;
    runEnds.resize(words);
    runEnds.back() = 0;
    kernels.packersFor(labels.pixelSize)
        .differences(labels.row(y), labels.row(y) + labels.pixelSize, last, runEnds.data());
    if (mask.data)
    {
        takesPart.resize(words + 1);
        takesPart.back() = 0;
        kernels.packersFor(1).nonZeroIntegers(mask.row(y), labels.cols, {}, takesPart.data());
        for (int word = 0; word < words; ++word)
        {
            const Word nextTakesPart = takesPart[word] >> 1 | takesPart[word + 1] << (WORD_BITS - 1);
            runEnds[word] = (runEnds[word] & takesPart[word]) | (takesPart[word] ^ nextTakesPart);
        }
    }
    runEnds[last / WORD_BITS] |= Word(1) << (last % WORD_BITS);

    int count = 0;
    for (const Word bits : runEnds)
        count += countBits(bits);
    return count;
}

template <class Pixel>
void Pieces::addRow(const uchar* pixels, const uchar* mask, int count)
{
    RunIndex run = rowBegins.back();
    if (std::uint64_t(run) + count >= UINT32_MAX)
    {
        CV_Error(Error::StsOutOfRange,
                 "The rows that the sieve takes at once hold 2^32 runs of equal pixels. Use a lower limit.");
    }
    Run* const all = runs.grow(std::size_t(run) + count + 1);
    for (std::size_t word = 0; word < runEnds.size(); ++word)
    {
        for (Word bits = runEnds[word]; bits != 0; bits &= bits - 1, ++run)
        {
            const int x = int(word) * WORD_BITS + lowestBit(bits);
            const RunIndex parent = !mask || mask[x] ? run : NONE;
            all[run] = {x + 1, NONE, NONE, parent, run, 0, loadPixel<Pixel>(pixels, x)};
        }
    }
    all[run] = {0, NONE, NONE, NONE, run, 0, 0};
    rowBegins.push_back(run + 1);
}

// Walks along two rows at once, always leaving the run that ends first, and so meets each pair that shares a column.
// Runs that share only a corner come after two that end together, as b and d do.
//
//   above    a a b b c
//   below    d d d d e       pairs: ad bd ce      corners: be cd
//
// Which run ends first is as good as random, so the walk has no branch. It lists the pairs that belong together.
template <int Connectivity>
void Pieces::linkToRowAbove(int y)
{
    Run* const all = runs.data();
    const RunIndex stop = rowEnd(y);
    Contact *const first = contacts.grow(2 * std::size_t(stop - rowBegin(y - 1))), *last = first;
    const auto listIfEqual = [&](RunIndex above, RunIndex below, bool isTouching) {
        *last = {above, below};
        last += isTouching & (all[above].label == all[below].label) & (all[above].parent != NONE) &
                (all[below].parent != NONE);
    };
    for (RunIndex above = rowBegin(y - 1), below = rowBegin(y); below != stop;)
    {
        const int aboveEnd = all[above].end, belowEnd = all[below].end;
        all[above].lastBelow = below;
        all[below].lastAbove = above;
        listIfEqual(above, below, true);
        if constexpr (Connectivity == 8)
        {
            listIfEqual(above, below + 1, aboveEnd == belowEnd);
            listIfEqual(above + 1, below, aboveEnd == belowEnd);
        }
        above += aboveEnd <= belowEnd;
        below += belowEnd <= aboveEnd;
    }
    for (const Contact* contact = first; contact != last; ++contact)
    {
        const RunIndex one = pieceOf(contact->above), other = pieceOf(contact->below);
        all[std::max(one, other)].parent = std::min(one, other);
    }
}

//! Gives each piece its area and its circle. A parent comes before its children, so it already points to the piece.
void Pieces::gatherRuns()
{
    Run* const all = runs.data();
    const RunIndex count = rowBegins.back();
    RunIndex* next = firstRuns.allocate(count);
    for (RunIndex run = 1; run < count; ++run)
    {
        const RunIndex piece = all[run].parent = all[all[run].parent].parent;
        all[piece].area = std::min(all[piece].area + std::uint32_t(all[run].end - all[run - 1].end), LARGEST_AREA);
        all[run].next = std::exchange(all[piece].next, run);
        *next = run;
        next += piece == run;
    }
    pieceCount = next - firstRuns.data();
}

std::size_t Pieces::bytes() const
{
    return runs.bytes() + bytesOf(rowBegins) + firstRuns.bytes() + bytesOf(runEnds) + bytesOf(takesPart) +
           contacts.bytes();
}

} // namespace cv::dilated
