// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

#include "file_traits.hpp"

#include <algorithm>
#include <cstdint>
#include <cstdlib>
#include <string>

namespace sample {
namespace {

struct Bytes
{
    std::istream& in;
    bool isBigEndian = true;

    std::string text(std::uint64_t at, size_t count)
    {
        std::string letters(count, '\0');
        in.seekg(std::streamoff(at)).read(letters.data(), std::streamsize(count));
        return letters;
    }

    std::uint64_t number(std::uint64_t at, size_t count)
    {
        std::string digits = text(at, count);
        if (!isBigEndian)
            std::reverse(digits.begin(), digits.end());
        std::uint64_t value = 0;
        for (const char digit : digits)
            value = value << 8 | static_cast<unsigned char>(digit);
        return value;
    }
};

FileTraits readTiff(Bytes& bytes)
{
    enum Tag
    {
        COMPRESSION = 259,
        PHOTOMETRIC = 262,
        ORIENTATION = 274,
        SAMPLES = 277,
        EXTRA_SAMPLES = 338,
        NODATA = 42113
    };
    const bool isBig = bytes.number(2, 2) == 43;
    const size_t word = isBig ? 8 : 4, countSize = isBig ? 8 : 2;
    const std::uint64_t directory = bytes.number(word, word), count = bytes.number(directory, countSize);
    FileTraits traits;
    int compression = 1, photometric = 1, samples = 1;
    bool hasAlpha = false;
    for (std::uint64_t index = 0; index < count && bytes.in; ++index)
    {
        const std::uint64_t entry = directory + countSize + index * (4 + 2 * word), field = entry + 4 + word;
        const std::uint64_t tag = bytes.number(entry, 2), length = bytes.number(entry + 4, word);
        const int value = int(bytes.number(field, 2));
        if (tag == COMPRESSION)
            compression = value;
        if (tag == PHOTOMETRIC)
            photometric = value;
        if (tag == ORIENTATION)
            traits.orientation = value;
        if (tag == SAMPLES)
            samples = value;
        if (tag == EXTRA_SAMPLES)
            hasAlpha = length == 1 && value != 0;
        if (tag == NODATA && length < 64)
            traits.leftOut = std::atof(bytes.text(length <= word ? field : bytes.number(field, word), length).c_str());
    }
    const bool isFax = compression >= 2 && compression <= 4;
    traits.isWhiteZero = photometric == 0 && !isFax;
    traits.hasPalette = photometric == 3;
    if (photometric < 2)
        traits.unnamedBands = samples - (hasAlpha ? 2 : 1);
    return traits;
}

FileTraits readPng(Bytes& bytes)
{
    constexpr int GREY = 0, PALETTE = 3;
    const int bits = int(bytes.number(24, 1)), kind = int(bytes.number(25, 1));
    FileTraits traits;
    traits.hasPalette = kind == PALETTE;
    for (std::uint64_t at = 8; bytes.in && bytes.text(at + 4, 4) != "IDAT"; at += 12 + bytes.number(at, 4))
    {
        if (kind == GREY && bits > 0 && bytes.text(at + 4, 4) == "tRNS")
        {
            traits.leftOut = double(bytes.number(at + 8, 2) * (bits < 8 ? 255 / ((1 << bits) - 1) : 1));
            traits.isTransparency = true;
        }
    }
    return traits;
}

} // namespace

FileTraits readTraits(std::istream& file)
{
    Bytes bytes{file};
    const std::string mark = bytes.text(0, 4);
    bytes.isBigEndian = mark[0] != 'I';
    const bool isTiff = mark.substr(0, 2) == "II" || mark.substr(0, 2) == "MM";
    return isTiff ? readTiff(bytes) : mark.substr(1) == "PNG" ? readPng(bytes) : FileTraits();
}

} // namespace sample
