// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

#include "precomp.hpp"
#include "relabel/zones.hpp"

#include "support/tasks.hpp"

#include <limits>

namespace cv::dilated {
namespace {

constexpr int PIXELS_PER_TASK = 1 << 17;

//! So many pixels are compared with one level after the other, while they are in the fastest cache.
constexpr int PIXELS_AT_ONCE = 512;

//! Up to here, comparing vectors of pixels with every level is faster than a binary search for each pixel.
constexpr std::size_t FEW_LEVELS = 32;

//! The levels in the type of the pixels: a pixel is above a level exactly if it is above its threshold.
template <class Pixel>
struct Thresholds
{
    explicit Thresholds(const std::vector<double>& levels)
    {
        using Limits = std::numeric_limits<Pixel>;
        for (const double level : levels)
        {
            if constexpr (std::is_floating_point_v<Pixel>)
            {
                const auto closest =
                    Pixel(std::isinf(level) ? level : std::clamp<double>(level, -Limits::max(), Limits::max()));
                ascending.push_back(closest > level ? std::nextafter(closest, -Limits::infinity()) : closest);
            }
            else if (level < double(Limits::min()))
            {
                ++belowAll;
            }
            else if (level < std::ldexp(1, Limits::digits))
            {
                ascending.push_back(Pixel(std::floor(level)));
            }
        }
    }

    template <class Zone>
    void count(const Pixel* pixels, int size, Zone* zones) const
    {
        std::fill_n(zones, size, Zone(belowAll));
        if (ascending.size() <= FEW_LEVELS)
        {
            for (const Pixel threshold : ascending)
            {
                for (int x = 0; x < size; ++x) // compilers vectorise this
                    zones[x] = Zone(zones[x] + (pixels[x] > threshold));
            }
            return;
        }
        for (int x = 0; x < size; ++x)
            zones[x] += Zone(std::lower_bound(ascending.begin(), ascending.end(), pixels[x]) - ascending.begin());
    }

    std::size_t belowAll = 0; //!< levels that every pixel is above
    std::vector<Pixel> ascending;
};

//! Copying aligns the pixels, and widens half floats.
template <class Pixel>
void readPixels(const ImageView& values, int y, int x, int size, Pixel* pixels)
{
    const uchar* const first = values.row(y) + std::size_t(x) * values.pixelSize;
    if (values.pixelSize == sizeof(Pixel))
    {
        std::memcpy(pixels, first, size * sizeof(Pixel));
        return;
    }
    std::uint16_t halves[PIXELS_AT_ONCE];
    std::memcpy(halves, first, size * sizeof(halves[0]));
    Mat(1, size, CV_16F, halves).convertTo(Mat(1, size, CV_32F, pixels), CV_32F);
}

template <class Pixel>
bool leaveOutNaN(const Pixel* pixels, int size, uchar* mask)
{
    uchar allAreNumbers = UINT8_MAX;
    for (int x = 0; x < size; ++x)
    {
        const uchar isNumber = std::isnan(pixels[x]) ? 0 : UINT8_MAX;
        mask[x] &= isNumber;
        allAreNumbers &= isNumber;
    }
    return allAreNumbers == 0;
}

template <class Pixel, class Zone>
bool findZonesOfRows(const ImageView& values, Range rows, const Thresholds<Pixel>& thresholds, uchar* zones,
                     [[maybe_unused]] uchar* mask)
{
    Pixel pixels[PIXELS_AT_ONCE];
    Zone counts[PIXELS_AT_ONCE];
    bool hasNaN = false;
    for (int y = rows.start; y < rows.end; ++y)
    {
        for (int x = 0, size = 0; x < values.cols; x += size)
        {
            size = std::min(PIXELS_AT_ONCE, values.cols - x);
            const std::size_t at = std::size_t(y) * values.cols + x;
            readPixels(values, y, x, size, pixels);
            thresholds.count(pixels, size, counts);
            std::memcpy(zones + at * sizeof(Zone), counts, size * sizeof(Zone));
            if constexpr (std::is_floating_point_v<Pixel>)
                hasNaN |= leaveOutNaN(pixels, size, mask + at);
        }
    }
    return hasNaN;
}

template <class Pixel>
bool findZonesOf(const ImageView& values, const std::vector<double>& levels, uchar* zones, uchar* mask)
{
    const Thresholds<Pixel> thresholds(levels);
    const auto find =
        zoneSize(levels.size()) == 1 ? findZonesOfRows<Pixel, std::uint8_t> : findZonesOfRows<Pixel, std::uint32_t>;
    const int tasks = taskCount(std::int64_t(values.rows) * values.cols, PIXELS_PER_TASK);
    std::atomic<bool> hasNaN{false};
    runTasks(tasks, [&](int task) {
        const Range rows(partBegin(values.rows, tasks, task), partBegin(values.rows, tasks, task + 1));
        if (find(values, rows, thresholds, zones, mask))
            hasNaN = true;
    });
    return hasNaN;
}

} // namespace

bool findZones(const ImageView& values, const std::vector<double>& levels, uchar* zones, uchar* mask)
{
    auto find = values.pixelSize == 8 ? findZonesOf<double> : findZonesOf<float>;
    withUnsignedOfSize(values.pixelSize, [&](auto pixel) {
        if (values.kind == PixelKind::Unsigned)
            find = findZonesOf<decltype(pixel)>;
        else if (values.kind == PixelKind::Signed)
            find = findZonesOf<std::make_signed_t<decltype(pixel)>>;
    });
    return find(values, levels, zones, mask);
}

} // namespace cv::dilated
