// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

#include "precomp.hpp"
#include "trace/contour_set.hpp"
#include "trace/nest.hpp"
#include "trace/stitch.hpp"
#include "support/tasks.hpp"

namespace cv::dilated {
namespace {

int bandCount(const Request& request)
{
    constexpr int PIXELS_PER_BAND = 1 << 16, ROWS_PER_BAND = 32;
    const ImageView& image = request.image;
    if (request.stripRows > 0)
        return taskCount(image.rows, request.stripRows);
    const int byPixels = taskCount(std::int64_t(image.rows) * image.cols, PIXELS_PER_BAND);
    return std::clamp(image.rows / ROWS_PER_BAND, 1, byPixels);
}

} // namespace

ContourSet::ContourSet(const Request& request, const Detail& detail)
{
    memory->strips.clear();
    if (request.image.rows > 0 && request.image.cols > 0)
        traceBands(request, detail);
    stitch(memory->strips, request.options, detail, memory->loops);
    nest(memory->loops, request, memory->order);
}

void ContourSet::traceBands(const Request& request, const Detail& detail)
{
    const ImageView& image = request.image;
    const ScanKernels& kernels = selectScanKernels();
    const Foreground foreground(request, kernels);
    const bool skipsHoles = request.options.mode == RETR_EXTERNAL && !request.labelled;
    const Word* const packedImage = skipsHoles ? memory->holeFiller.fill(request, foreground) : nullptr;

    const int count = bandCount(request);
    const auto firstRow = [&](int band) { return partBegin(image.rows, count, band) + (band == count); };
    const size_t rowBytes = size_t(image.cols) * image.pixelSize;
    uchar* const seamRows = memory->seamRows.allocate(rowBytes * (count - 1));
    const auto seamAbove = [&](int band) { return band % count ? seamRows + rowBytes * (band - 1) : nullptr; };
    for (int band = 1; band < count; ++band)
        std::memcpy(seamRows + rowBytes * (band - 1), image.row(firstRow(band) - 1), rowBytes);

    std::vector<Band>& bands = memory->bands;
    bands.resize(std::max(bands.size(), size_t(count)));
    runTasks(count, [&](int band) {
        const Range rows(firstRow(band), firstRow(band + 1));
        traceBand({request, kernels, foreground, detail, packedImage, rows, {seamAbove(band), seamAbove(band + 1)}},
                  bands[band]);
    });

    for (int band = 0; band < count; ++band)
    {
        for (size_t strip = 0; strip < bands[band].stripCount; ++strip)
            memory->strips.push_back(&bands[band].strips[strip]);
    }
}

Rect ContourSet::bounds() const
{
    Point first(INT_MAX, INT_MAX), last(0, 0);
    for (int contour = 0; contour < size(); ++contour)
    {
        pieces(contour).forEachStep([&](Corner corner, const Step&) {
            const Point at(int(xOf(corner)), int(yOf(corner)));
            first = {std::min(first.x, at.x), std::min(first.y, at.y)};
            last = {std::max(last.x, at.x), std::max(last.y, at.y)};
        });
    }
    return size() > 0 ? Rect(first, last) : Rect();
}

void ContourSet::writeHierarchy(Vec4i* hierarchy) const
{
    constexpr int CONTOURS_PER_TASK = 1 << 10;
    const int tasks = taskCount(size(), CONTOURS_PER_TASK);
    runTasks(tasks, [&](int task) {
        const Range positions(partBegin(size(), tasks, task), partBegin(size(), tasks, task + 1));
        dilated::writeHierarchy(memory->loops, memory->order, positions, hierarchy);
    });
}

size_t ContourSet::Memory::bytes() const
{
    size_t total =
        holeFiller.bytes() + seamRows.bytes() + bytesOf(bands) + bytesOf(strips) + loops.bytes() + bytesOf(order);
    for (const Band& band : bands)
        total += band.bytes();
    return total;
}

} // namespace cv::dilated
