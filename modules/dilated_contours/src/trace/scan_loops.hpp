// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

// The scan kernels, written once for any `Lanes`, which compares 64 pixels.

#ifndef OPENCV_DILATED_CONTOURS_SCAN_LOOPS_HPP
#define OPENCV_DILATED_CONTOURS_SCAN_LOOPS_HPP

#include "trace/scan_kernels.hpp"

// `Lanes` also makes each instruction set's copy of these templates a different function.

namespace cv::dilated {

//! Processors do not fetch ahead across pages by themselves.
constexpr std::size_t PREFETCHED_BYTES = 4096;

enum class PixelTest
{
    NonZeroInteger,
    NonZeroFloat, //!< ignores the sign bit, so -0 is background and NaN is foreground
    Differs
};

//! `test` gives the bits of 64 pixels of `first` and `second`. Nothing after the row is read: it belongs to a parent
//! image, or to nobody.
template <class Pixel, bool ReadsSecond, class Test>
void packWords(const unsigned char* first, const unsigned char* second, int count, Word* words, const Test& test)
{
    const int whole = count / WORD_BITS, rest = count % WORD_BITS;
    const auto testFrom = [&](std::size_t x) { return test(first + sizeof(Pixel) * x, second + sizeof(Pixel) * x); };
    for (int word = 0; word < whole; ++word)
    {
        for (std::size_t line = 0; line < sizeof(Pixel) && !ReadsSecond; ++line)
            prefetch(first + (sizeof(Pixel) * word + line) * CACHE_LINE, PREFETCHED_BYTES);
        words[word] = testFrom(std::size_t(word) * WORD_BITS);
    }

    if (rest == 0)
    {
        words[whole] = 0;
    }
    else if (whole > 0)
    {
        words[whole] = testFrom(count - WORD_BITS) >> (WORD_BITS - rest);
    }
    else
    {
        unsigned char padded[ReadsSecond ? 2 : 1][sizeof(Pixel) * WORD_BITS] = {};
        std::memcpy(padded[0], first, sizeof(Pixel) * rest);
        if constexpr (ReadsSecond)
            std::memcpy(padded[1], second, sizeof(Pixel) * rest);
        words[0] = test(padded[0], padded[ReadsSecond ? 1 : 0]) & ((Word(1) << rest) - 1);
    }
}

template <class Lanes, class Pixel, PixelTest Test>
void packRows(const unsigned char* first, const unsigned char* second, int count, Word* words)
{
    packWords<Pixel, Test == PixelTest::Differs>(first, second, count, words, [](auto* pixels, auto* others) {
        return Lanes::template test<Pixel, Test>(pixels, others);
    });
}

template <class Lanes, class Pixel, PixelTest Test>
void packNonZero(const unsigned char* pixels, int count, const BitRanges&, Word* words)
{
    packRows<Lanes, Pixel, Test>(pixels, pixels, count, words);
}

template <class Lanes, class Pixel>
void packInRanges(const unsigned char* row, int count, const BitRanges& ranges, Word* words)
{
    const Pixel first[] = {Pixel(ranges.first[0]), Pixel(ranges.first[1])};
    const Pixel size[] = {Pixel(ranges.count[0]), Pixel(ranges.count[1])};
    packWords<Pixel, false>(row, row, count, words, [&](const unsigned char* pixels, const unsigned char*) {
        Pixel isInside[WORD_BITS]; // universal intrinsics cannot compare every width, but compilers vectorise this
        for (int x = 0; x < WORD_BITS; ++x)
        {
            Pixel pixel;
            std::memcpy(&pixel, pixels + sizeof(Pixel) * x, sizeof(Pixel));
            // All ones or all zeros, as a vector comparison gives.
            isInside[x] = Pixel(-((Pixel(pixel - first[0]) < size[0]) | (Pixel(pixel - first[1]) < size[1])));
        }
        const auto* bytes = reinterpret_cast<const unsigned char*>(isInside);
        return Lanes::template test<Pixel, PixelTest::NonZeroInteger>(bytes, bytes);
    });
}

// A stretch is a run of columns in which the rows differ in the same way. Two stretches may share a corner.
//
//   column    0 1 2 3 4 5 6
//   above     0 1 1 0 0 1 0
//   below     0 0 0 1 1 1 0
//   lefts     0 1 0 1 0 0 0
//   rights    0 0 0 1 0 1 0
template <class Lanes>
void findEnds(const BitRows& rows, const Ends& ends)
{
    const std::ptrdiff_t total = std::ptrdiff_t(rows.count) * rows.stride;
    const Word *const below = rows.words, *const above = below - rows.stride;
    Word* const __restrict lefts = ends.lefts, * const __restrict rights = ends.rights;
    for (std::ptrdiff_t first = 0; first < total; first += WORD_BITS)
    {
        const std::ptrdiff_t count = total - first < WORD_BITS ? total - first : WORD_BITS;
        alignas(64) Word any[WORD_BITS];
        for (std::ptrdiff_t i = first; i < first + count; ++i) // compilers vectorise this
        {
            const Word belowLeft = below[i] << 1 | below[i - 1] >> (WORD_BITS - 1);
            const Word aboveLeft = above[i] << 1 | above[i - 1] >> (WORD_BITS - 1);
            const Word lines = (below[i] ^ belowLeft) | (above[i] ^ aboveLeft);
            const Word left = lines & (below[i] ^ above[i]), right = lines & (belowLeft ^ aboveLeft);
            lefts[i] = left;
            rights[i] = right;
            any[i - first] = left | right;
        }
        for (std::ptrdiff_t i = count; i < WORD_BITS; ++i)
            any[i] = 0;
        const auto* bytes = reinterpret_cast<const unsigned char*>(any);
        ends.busy[first / WORD_BITS] = Lanes::template test<Word, PixelTest::NonZeroInteger>(bytes, bytes);
    }
}

//! Writes the corners of the lowest Count set bits to every Step-th item from `out` on, and rubbish if there are
//! fewer.
template <class Lanes, int Count, int Step = 2>
void listBits(Word& bits, Corner first, Corner* out)
{
    constexpr Word KEEPS_NON_ZERO = Word(1) << (WORD_BITS - 1);
    for (int i = 0; i < Count; ++i, bits &= bits - 1)
        out[Step * i] = first + unsigned(lowestBit(bits | KEEPS_NON_ZERO)) * UNIT_X;
}

template <class Lanes>
bool listCorners(const BitRows& rows, const Ends& ends, Corner* corners, int sizes[2], int capacity)
{
    const Ends own = ends; // which the corners cannot alias
    const std::ptrdiff_t total = std::ptrdiff_t(rows.count) * rows.stride;
    const Corner origin = packPoint(0, rows.firstY), *const last = corners + capacity - ScanKernels::CORNERS_PER_WORD;
    Corner *nextLeft = corners + sizes[0], *nextRight = corners + sizes[1];
    Word busy = 0;
    for (std::ptrdiff_t group = 0; group < total && busy == 0; group += WORD_BITS)
    {
        for (busy = own.busy[group / WORD_BITS]; busy != 0 && nextLeft <= last; busy &= busy - 1)
        {
            const std::ptrdiff_t word = group + lowestBit(busy);
            const Corner first = origin + own.firsts[word];
            Word lefts = own.lefts[word], rights = own.rights[word];

            // Writing a few too many costs less than mispredicting how many there are.
            Corner *left = nextLeft, *right = nextRight;
            nextLeft += 2 * countBits(lefts);
            nextRight += 2 * countBits(rights);
            constexpr int FIRST = 2, MORE = 4;
            listBits<Lanes, FIRST>(lefts, first, left);
            listBits<Lanes, FIRST>(rights, first, right);
            for (left += 2 * FIRST, right += 2 * FIRST; (lefts | rights) != 0; left += 2 * MORE, right += 2 * MORE)
            {
                listBits<Lanes, MORE>(lefts, first, left);
                listBits<Lanes, MORE>(rights, first, right);
            }
        }
        own.busy[group / WORD_BITS] = busy;
    }
    sizes[0] = int(nextLeft - corners);
    sizes[1] = int(nextRight - corners);
    return busy == 0;
}

// A junction has a horizontal border on at least one side, and a vertical one above or below.
//
//   column        0 1 2 3 4 5
//   above         1 1 2 2 2 2
//   below         1 1 2 3 3 2
//   differences   0 0 0 1 1 0
//   changes       1 0 1 1 0 1     of either row
//   junctions     0 0 0 1 0 1
template <class Lanes>
void listJunctions(const Word* differences, const Word* const changes[2], int stride, int y, int& nextWord,
                   Corner* corners, int& size, int capacity)
{
    const Word *const above = changes[0], *const below = changes[1];
    Corner *next = corners + size, *const last = corners + capacity - ScanKernels::CORNERS_PER_WORD;
    std::ptrdiff_t word = nextWord;
    for (Word carry = word > 0 ? differences[word - 1] >> (WORD_BITS - 1) : 0; word < stride && next <= last; ++word)
    {
        const Word differs = differences[word];
        Word bits = (differs | differs << 1 | carry) & (above[word] | below[word]);
        carry = differs >> (WORD_BITS - 1);
        Corner* out = next;
        next += countBits(bits);
        for (constexpr int AT_ONCE = 4; bits != 0; out += AT_ONCE)
            listBits<Lanes, AT_ONCE, 1>(bits, packPoint(word * WORD_BITS, y), out);
    }
    nextWord = int(word);
    size = int(next - corners);
}

template <class Lanes, class Pixel>
void findPatterns(const LabelRows& rows, const Corner* junctions, int count, unsigned char* patterns)
{
    const unsigned char *const above = rows.above - sizeof(Pixel), *const below = rows.below - sizeof(Pixel);
    const auto background = Pixel(rows.background);
    for (int junction = 0; junction < count; ++junction)
    {
        const std::size_t at = sizeof(Pixel) * xOf(junctions[junction]);
        patterns[junction] = static_cast<unsigned char>(Lanes::patternAt(above + at, below + at, background));
    }
}

template <class Lanes>
void copyRow(const unsigned char* from, std::size_t bytes, unsigned char* to)
{
    std::size_t done = 0;
    for (; done + CACHE_LINE <= bytes; done += CACHE_LINE)
    {
        prefetch(from + done, PREFETCHED_BYTES);
        std::memcpy(to + done, from + done, CACHE_LINE);
    }
    std::memcpy(to + done, from + done, bytes - done);
}

template <class Lanes, class Pixel>
constexpr ScanKernels::Packers PACKERS = {
    packNonZero<Lanes, Pixel, PixelTest::NonZeroInteger>, packNonZero<Lanes, Pixel, PixelTest::NonZeroFloat>,
    packInRanges<Lanes, Pixel>, packRows<Lanes, Pixel, PixelTest::Differs>, findPatterns<Lanes, Pixel>};

template <class Lanes>
constexpr ScanKernels SCAN_KERNELS = {{PACKERS<Lanes, std::uint8_t>, PACKERS<Lanes, std::uint16_t>,
                                       PACKERS<Lanes, std::uint32_t>, PACKERS<Lanes, std::uint64_t>},
                                      findEnds<Lanes>,
                                      listCorners<Lanes>,
                                      listJunctions<Lanes>,
                                      copyRow<Lanes>};

//! The scalar twin of the lanes in scan_kernels.simd.hpp. `Tag` is any type local to the instantiating file.
template <class Tag>
struct ScalarScanLanes
{
    template <class Pixel, PixelTest Test>
    static Word test(const unsigned char* pixels, const unsigned char* others)
    {
        const auto load = [](const unsigned char* row, int x) {
            Pixel pixel;
            std::memcpy(&pixel, row + sizeof(Pixel) * x, sizeof(Pixel));
            return pixel;
        };
        Word bits = 0;
        for (int x = 0; x < WORD_BITS; ++x)
        {
            Pixel tested = load(pixels, x);
            if constexpr (Test == PixelTest::NonZeroFloat)
                tested = Pixel(tested << 1);
            if constexpr (Test == PixelTest::Differs)
                tested ^= load(others, x);
            bits |= Word(tested != 0) << x;
        }
        return bits;
    }

    //! The Pattern of the two pixels at `above` and the two at `below`.
    template <class Pixel>
    static unsigned patternAt(const unsigned char* above, const unsigned char* below, Pixel background)
    {
        Pixel upper[2], lower[2];
        std::memcpy(upper, above, sizeof(upper));
        std::memcpy(lower, below, sizeof(lower));
        const Pixel a = upper[0], b = upper[1], c = lower[0], d = lower[1];
        // From the highest bit down, since doubling and adding is one instruction.
        const bool bits[] = {d == background, c == background, b == d, a == c, a == d, c == d, b == c, a == b};
        unsigned pattern = 0;
        for (const bool isSet : bits)
            pattern = 2 * pattern + isSet;
        return pattern;
    }
};

} // namespace cv::dilated

#endif
