// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

#include "precomp.hpp"
#include "trace/foreground.hpp"
#include "trace/pixels.hpp"

#include <limits>

namespace cv::dilated {
namespace {

template <class T>
double readPixel(const uchar* pixel)
{
    return double(loadPixel<T>(pixel, 0));
}

//! IEEE 754's binary16: a sign, five bits of exponent and ten of fraction.
double readHalf(const uchar* pixel)
{
    const int bits = int(readPixel<std::uint16_t>(pixel)), exponent = bits >> 10 & 31, fraction = bits & 1023;
    const double beyond = fraction ? std::numeric_limits<double>::quiet_NaN() : HUGE_VAL;
    const double size = exponent == 31 ? beyond
                        : exponent > 0 ? std::ldexp(1024 + fraction, exponent - 25)
                                       : std::ldexp(fraction, -24);
    return bits >> 15 ? -size : size;
}

//! Returns nothing if every value is above the level.
std::optional<BitRanges> integersAbove(double level, int bits, bool isSigned)
{
    const double lowest = isSigned ? -std::ldexp(1, bits - 1) : 0, end = lowest + std::ldexp(1, bits);
    if (level < lowest)
        return std::nullopt;
    if (level >= end)
        return BitRanges{};
    const Word last = level < 0 ? Word(std::int64_t(std::floor(level))) : Word(level);
    const Word highest = ~Word(0) >> (WORD_BITS - (isSigned ? bits - 1 : bits));
    return BitRanges{{last + 1, 0}, {highest - last, 0}};
}

//! Floats of one sign are ordered as their bits are, from zero to infinity. NaN comes after that.
template <class Bits>
BitRanges floatsAbove(double level, PixelReader read, int fractionBits)
{
    const Word sign = Word(1) << (8 * sizeof(Bits) - 1), end = (sign - (Word(1) << fractionBits)) + 1;
    // A binary search among the floats of one sign, by rising magnitude.
    const auto firstWhere = [&](Word signBit, bool isAbove) {
        Word low = 0, high = end;
        while (low < high)
        {
            const Word middle = low + (high - low) / 2;
            const Bits bits = Bits(signBit | middle);
            if ((read(reinterpret_cast<const uchar*>(&bits)) > level) == isAbove)
                high = middle;
            else
                low = middle + 1;
        }
        return low;
    };
    const Word firstPositive = firstWhere(0, true);
    return {{firstPositive, sign}, {end - firstPositive, firstWhere(sign, false)}};
}

std::optional<BitRanges> pixelsAbove(double level, const ImageView& image)
{
    if (image.kind != PixelKind::Float)
        return integersAbove(level, 8 * image.pixelSize, image.kind == PixelKind::Signed);
    const PixelReader read = pixelReaderFor(image);
    return image.pixelSize == 2   ? floatsAbove<std::uint16_t>(level, read, 10)
           : image.pixelSize == 4 ? floatsAbove<std::uint32_t>(level, read, 23)
                                  : floatsAbove<std::uint64_t>(level, read, 52);
}

} // namespace

Foreground::Foreground(const Request& request, const ScanKernels& kernels) : cols(request.image.cols)
{
    const ScanKernels::Packers& packers = kernels.packersFor(request.image.pixelSize);
    packer = request.image.kind == PixelKind::Float ? packers.nonZeroFloats : packers.nonZeroIntegers;
    const bool isNonZeroAbove = request.image.kind == PixelKind::Unsigned && request.level >= 0 && request.level < 1;
    if (request.level && !isNonZeroAbove)
    {
        const std::optional<BitRanges> above = pixelsAbove(*request.level, request.image);
        packer = packers.inRanges;
        ranges = above.value_or(BitRanges{});
        isEverything = !above;
    }
}

void Foreground::pack(const uchar* pixels, Word* words) const
{
    if (isEverything)
        setBits(words, cols);
    else
        packer(pixels, cols, ranges, words);
}

PixelReader pixelReaderFor(const ImageView& image)
{
    constexpr PixelReader READERS[][4] = {
        {readPixel<std::uint8_t>, readPixel<std::uint16_t>, readPixel<std::uint32_t>, readPixel<std::uint64_t>},
        {readPixel<std::int8_t>, readPixel<std::int16_t>, readPixel<std::int32_t>, readPixel<std::int64_t>},
        {nullptr, readHalf, readPixel<float>, readPixel<double>}};
    return READERS[int(image.kind)][lowestBit(Word(image.pixelSize))];
}

void readValues(const Request& request, int y, double* values)
{
    const ImageView& image = request.image;
    const PixelReader read = pixelReaderFor(image);
    for (int x = 0; x < image.cols; ++x)
        values[x] = read(image.row(y) + size_t(x) * image.pixelSize);
    if (image.pixelSize < 8 || image.kind == PixelKind::Float)
        return;

    // A 64-bit integer above the level may have been rounded down to it.
    std::vector<Word> isAbove(size_t(wordsPerRow(image.cols)));
    Foreground(request, selectScanKernels()).pack(image.row(y), isAbove.data());
    for (int x = 0; x < image.cols; ++x)
    {
        if (values[x] == request.level && bitAt(isAbove.data(), x))
            values[x] = std::nextafter(values[x], HUGE_VAL);
    }
}

} // namespace cv::dilated
