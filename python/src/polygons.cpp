// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

// From pixels to the flat arrays of polygons.

#include "geometry.hpp"

#include <nanobind/stl/string.h>
#include <nanobind/stl/tuple.h>

#include <mutex>

namespace extension {
namespace {

//! The array, whether it holds labels, their background, and the level.
using Pixels = std::tuple<nb::handle, bool, std::optional<Label>, std::optional<double>>;

//! The outline, the connectivity and the least area. Python has checked them.
using Style = std::tuple<int, int, std::int64_t>;

Request requestFor(const Pixels& pixels, const Style& style)
{
    const auto& [array, labelled, background, level] = pixels;
    Request request{arrays::viewOf(array), {}, labelled, background, level};
    request.options.connectivity = std::get<1>(style);
    checkRequest(request);
    return request;
}

PolygonStyle polygonStyleOf(const Style& style)
{
    return {std::get<0>(style), std::get<2>(style)};
}

template <class Build>
nb::tuple collect(const Style& style, bool split, const Build& build)
{
    cv::PolygonSet polygons;
    withoutGil([&] {
        PolygonCollector collector(polygonStyleOf(style));
        build(collector);
        polygons = collector.gather(split);
    });
    return toArrays(std::move(polygons));
}

nb::tuple polygonize(const Pixels& pixels, const Style& style, bool split)
{
    const Request request = requestFor(pixels, style);
    return collect(style, split, [&](PolygonCollector& collector) {
        collector.build(TracedPieces(request, collector.style().outline));
    });
}

//! Each mask is Pixels, or the counts of an RLE as bytes or as an array.
nb::tuple polygonizeMasks(const nb::list& given, std::array<int, 2> shape, const Style& style, bool split)
{
    std::vector<AnyMask> masks;
    for (const nb::handle mask : given)
    {
        EncodedMask encoded{{}, {shape[1], shape[0]}, std::get<1>(style)};
        if (nb::isinstance<nb::tuple>(mask))
        {
            masks.emplace_back(requestFor(nb::cast<Pixels>(mask), style));
            continue;
        }
        if (nb::isinstance<nb::bytes>(mask))
        {
            encoded.runs = std::string(PyBytes_AS_STRING(mask.ptr()), size_t(PyBytes_GET_SIZE(mask.ptr())));
        }
        else
        {
            const arrays::Items<std::int64_t> counts(mask);
            encoded.runs = RunLengths(counts.data, counts.data + counts.size);
        }
        masks.emplace_back(std::move(encoded));
    }
    return collect(style, split, [&](PolygonCollector& collector) { buildMasks(masks, collector); });
}

class LockedStream
{
public:
    explicit LockedStream(const Style& style_) : style(style_), stream(polygonStyleOf(style_)) {}

    nb::tuple add(const Pixels& pixels)
    {
        return alone([this, request = requestFor(pixels, style)] { return stream.add(request); });
    }

    nb::tuple finish()
    {
        return alone([this] { return stream.finish(); });
    }

private:
    template <class Step>
    nb::tuple alone(const Step& step)
    {
        cv::PolygonSet polygons;
        withoutGil([&] {
            const std::lock_guard<std::mutex> lock(mutex);
            polygons = step();
        });
        return toArrays(std::move(polygons));
    }

    const Style style;
    PolygonStream stream;
    std::mutex mutex;
};

//! Returns the closed objects, and what is still open as bytes.
template <class Make>
nb::tuple advance(const Style& style, bool isLast, const Make& make)
{
    std::string packed;
    const nb::tuple closed = collect(style, true, [&](PolygonCollector& collector) {
        OpenStrips band = make(collector);
        if (isLast)
            band.finish(collector);
        else
            packed = band.pack();
    });
    return nb::make_tuple(closed, nb::bytes(packed.data(), packed.size()));
}

nb::tuple traceBand(const Pixels& pixels, const Style& style, std::int64_t firstRow, bool isLast)
{
    const Request request = requestFor(pixels, style);
    if (request.image.rows == 0 || request.image.cols == 0)
        throw nb::value_error("A chunk of the array is empty, though its shape says otherwise.");
    return advance(style, isLast, [&](PolygonCollector& closed) { return OpenStrips(request, firstRow, closed); });
}

nb::tuple joinBands(const nb::bytes& upper, const nb::bytes& lower, const Style& style, bool isLast)
{
    const std::string_view above(upper.c_str(), upper.size()), below(lower.c_str(), lower.size());
    return advance(style, isLast, [&](PolygonCollector& closed) {
        OpenStrips band(above);
        band.join(OpenStrips(below), closed);
        return band;
    });
}

} // namespace

void definePolygons(nb::module_& module)
{
    module.def("polygonize", polygonize);
    module.def("polygonize_masks", polygonizeMasks);
    module.def("trace_band", traceBand);
    module.def("join_bands", joinBands);
    nb::class_<LockedStream>(module, "Stream")
        .def(nb::init<const Style&>())
        .def("add", &LockedStream::add)
        .def("finish", &LockedStream::finish);
}

} // namespace extension
