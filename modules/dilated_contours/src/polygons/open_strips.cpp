// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

#include "precomp.hpp"
#include "polygons/open_strips.hpp"
#include "trace/pixels.hpp"

namespace cv::dilated {
namespace {

template <class T>
void widenRow(const uchar* pixels, std::vector<Label>& labels)
{
    for (size_t x = 0; x < labels.size(); ++x)
        labels[x] = Label(loadPixel<T>(pixels, x)); // NOLINT(bugprone-signed-char-misuse): these are numbers
}

RimRow copyRow(const Request& request, int y, bool keepsValues)
{
    const ImageView& image = request.image;
    RimRow row{std::vector<Label>(size_t(image.cols)), request.labelled ? request.background : 0};
    if (request.labelled)
    {
        void (*const widen[2][4])(const uchar*, std::vector<Label>&) = {
            {widenRow<std::uint8_t>, widenRow<std::uint16_t>, widenRow<std::uint32_t>, widenRow<Label>},
            {widenRow<std::int8_t>, widenRow<std::int16_t>, widenRow<std::int32_t>, widenRow<Label>}};
        widen[image.kind == PixelKind::Signed][lowestBit(Word(image.pixelSize))](image.row(y), row.labels);
        return row;
    }
    if (keepsValues)
    {
        std::vector<double> values(row.labels.size());
        readValues(request, y, values.data());
        std::memcpy(row.labels.data(), values.data(), sizeof(double) * values.size());
        return row;
    }
    std::vector<Word> words(size_t(wordsPerRow(image.cols)));
    Foreground(request, selectScanKernels()).pack(image.row(y), words.data());
    for (int x = 0; x < image.cols; ++x)
        row.labels[x] = bitAt(words.data(), x);
    return row;
}

//! Two rows have different backgrounds if masked pixels were given a value that only their own strip does not use.
Label unifyBackgrounds(const RimRow& upper, const RimRow& lower, std::vector<Label>& both)
{
    std::vector<Label> used = both;
    std::sort(used.begin(), used.end());
    Label unused = 0;
    for (const Label label : used)
    {
        if (label == unused)
            ++unused;
    }
    for (size_t i = 0; i < both.size(); ++i)
    {
        if (both[i] == (i < upper.labels.size() ? upper : lower).background)
            both[i] = unused;
    }
    return unused;
}

} // namespace

OpenStrips::OpenStrips(const Request& request, std::int64_t firstRow, PolygonCollector& closed)
    : top(firstRow), bottom(firstRow + request.image.rows), connectivity(request.options.connectivity),
      level(request.level.value_or(0)), first(copyRow(request, 0, closed.style().outline == POLYGON_SUBPIXEL)),
      last(copyRow(request, request.image.rows - 1, closed.style().outline == POLYGON_SUBPIXEL)),
      open(traceStrands(request, {firstRow, firstRow > 0, true}, closed))
{
}

void OpenStrips::join(OpenStrips lower, PolygonCollector& closed)
{
    CV_Assert(lower.top == bottom && lower.cols() == cols());
    linkSeam(&lower.first, closed);
    open = linkStrands(std::move(open), std::move(lower.open), cols(), closed);
    bottom = lower.bottom;
    last = std::move(lower.last);
}

void OpenStrips::finish(PolygonCollector& closed)
{
    CV_Assert(top == 0);
    linkSeam(nullptr, closed);
}

void OpenStrips::linkSeam(const RimRow* next, PolygonCollector& closed)
{
    const bool hasValues = closed.style().outline == POLYGON_SUBPIXEL;
    std::vector<Label> pixels = last.labels;
    std::optional<Label> background = last.background;
    if (next)
    {
        pixels.insert(pixels.end(), next->labels.begin(), next->labels.end());
        if (next->background != background)
            background = unifyBackgrounds(last, *next, pixels);
    }
    const ImageView image{reinterpret_cast<const uchar*>(pixels.data()),
                          std::ptrdiff_t(sizeof(Label)) * cols(),
                          next ? 2 : 1,
                          cols(),
                          sizeof(Label),
                          hasValues ? PixelKind::Float : PixelKind::Signed};
    Request request{image, {}, !hasValues, background, hasValues ? std::optional(level) : std::nullopt};
    request.options.connectivity = connectivity;
    Strands seam = traceStrands(request, {bottom - 1, true, next != nullptr}, closed);
    open = linkStrands(std::move(open), std::move(seam), cols(), closed);
}

} // namespace cv::dilated
