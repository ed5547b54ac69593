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

ContourSet::ContourSet(const Request& request)
    : kernels(selectKernels()),
      rules(vertexRules(request.options.vertices, request.options.method == CHAIN_APPROX_SIMPLE))
{
    memory->strips.clear();
    if (request.image.rows > 0 && request.image.cols > 0)
        traceBands(request);
    stitch(memory->strips, request.options.mode, memory->loops);
    nest(memory->loops, request, memory->order);
}

void ContourSet::traceBands(const Request& request)
{
    const bool skipsHoles = request.options.mode == RETR_EXTERNAL && !request.labelled;
    const BandJob job{request, kernels, rules, skipsHoles ? memory->holeFiller.fill(request, kernels) : nullptr};

    const int count = bandCount(request), rows = request.image.rows;
    std::vector<Band>& bands = memory->bands;
    bands.resize(std::max(bands.size(), size_t(count)));
    runTasks(count, [&](int index) {
        traceBand(job, Range(partBegin(rows, count, index), partBegin(rows, count, index + 1)), bands[index]);
    });

    for (int index = 0; index < count; ++index)
    {
        pixelBounds |= bands[index].bounds;
        for (size_t strip = 0; strip < bands[index].stripCount; ++strip)
            memory->strips.push_back(&bands[index].strips[strip]);
    }
}

void ContourSet::writeHierarchy(Vec4i* hierarchy) const
{
    dilated::writeHierarchy(memory->loops, memory->order, hierarchy);
}

size_t ContourSet::Memory::bytes() const
{
    size_t total = holeFiller.bytes() + bytesOf(bands) + bytesOf(strips) + loops.bytes() + bytesOf(order);
    for (const Band& band : bands)
        total += band.bytes();
    return total;
}

} // namespace cv::dilated
