// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

// The scan kernels, written once for any `Lanes`, which compares 64 pixels.

#ifndef OPENCV_DILATED_CONTOURS_SCAN_LOOPS_HPP
#define OPENCV_DILATED_CONTOURS_SCAN_LOOPS_HPP

#include "trace/scan_kernels.hpp"

// `Lanes` also makes each instruction set's copy of these templates a different function.

namespace cv::dilated {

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
        words[word] = testFrom(std::size_t(word) * WORD_BITS);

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
        unsigned char padded[1 + ReadsSecond][sizeof(Pixel) * WORD_BITS] = {};
        std::memcpy(padded[0], first, sizeof(Pixel) * rest);
        if constexpr (ReadsSecond)
            std::memcpy(padded[1], second, sizeof(Pixel) * rest);
        words[0] = test(padded[0], padded[ReadsSecond]) & ((Word(1) << rest) - 1);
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
            isInside[x] = Pixel(-((Pixel(pixel - first[0]) < size[0]) | (Pixel(pixel - first[1]) < size[1])));
        }
        const auto* bytes = reinterpret_cast<const unsigned char*>(isInside);
        return Lanes::template test<Pixel, PixelTest::NonZeroInteger>(bytes, bytes);
    });
}

template <class Lanes>
Corner* findBusyWords(const BitRows& rows, Corner* busy)
{
    const std::ptrdiff_t stride = rows.stride;
    const Word* below = rows.words;
    for (int row = 0; row < rows.count; ++row)
    {
        Corner first = packPoint(0, rows.firstY + row);
        Word carry = 0;
        for (const Word* const end = below + stride; below != end; ++below, first += WORD_BITS * UNIT_X)
        {
            const Word differs = below[0] ^ below[-stride];
            *busy = first;
            busy += (differs | carry) != 0;
            carry = differs >> (WORD_BITS - 1);
        }
    }
    return busy;
}

//! Writes the corner of each set bit to every second place from `out` on, and overwrites a few more.
template <class Lanes, int Count>
void listBits(Word& bits, Corner first, Corner* out)
{
    constexpr Word KEEPS_NON_ZERO = Word(1) << (WORD_BITS - 1);
    for (int i = 0; i < Count; ++i, bits &= bits - 1)
        out[2 * i] = first + unsigned(lowestBit(bits | KEEPS_NON_ZERO)) * UNIT_X;
}

// A stretch is a run of columns in which the rows differ in the same way. Two stretches may share a corner.
//
//   column    0 1 2 3 4 5 6
//   above     0 1 1 0 0 1 0
//   below     0 0 0 1 1 1 0
//   lefts     0 1 0 1 0 0 0
//   rights    0 0 0 1 0 1 0
template <class Lanes>
const Corner* listCorners(const BitRows& rows, const Corner* busy, const Corner* end, Corner* corners, int sizes[2],
                          int capacity)
{
    const std::ptrdiff_t stride = rows.stride;
    const Word* const words = rows.words;
    const std::uint32_t firstY = rows.firstY;
    Corner *nextLeft = corners + sizes[0], *nextRight = corners + sizes[1];
    for (const Corner* const last = corners + capacity - ScanKernels::CORNERS_PER_WORD; busy != end && nextLeft <= last;
         ++busy)
    {
        const Corner first = *busy;
        const Word *const below = words + (yOf(first) - firstY) * stride + xOf(first) / WORD_BITS, *const above =
                                                                                                       below - stride;
        const Word belowLeft = below[0] << 1 | below[-1] >> (WORD_BITS - 1);
        const Word aboveLeft = above[0] << 1 | above[-1] >> (WORD_BITS - 1);
        const Word lines = (*below ^ belowLeft) | (*above ^ aboveLeft);
        Word lefts = lines & (*below ^ *above), rights = lines & (belowLeft ^ aboveLeft);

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
    sizes[0] = int(nextLeft - corners);
    sizes[1] = int(nextRight - corners);
    return busy;
}

template <class Lanes, class Pixel>
constexpr ScanKernels::Packers PACKERS = {packNonZero<Lanes, Pixel, PixelTest::NonZeroInteger>,
                                          packNonZero<Lanes, Pixel, PixelTest::NonZeroFloat>,
                                          packInRanges<Lanes, Pixel>, packRows<Lanes, Pixel, PixelTest::Differs>};

template <class Lanes>
constexpr ScanKernels SCAN_KERNELS = {{PACKERS<Lanes, std::uint8_t>, PACKERS<Lanes, std::uint16_t>,
                                       PACKERS<Lanes, std::uint32_t>, PACKERS<Lanes, std::uint64_t>},
                                      findBusyWords<Lanes>,
                                      listCorners<Lanes>};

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
};

} // namespace cv::dilated

#endif
