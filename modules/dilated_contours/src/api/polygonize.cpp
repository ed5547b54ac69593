// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

#include "precomp.hpp"

#include "api/arguments.hpp"
#include "polygons/stream.hpp"

#include <new>

namespace cv {

using namespace dilated;

namespace {

void checkParams(const PolygonizeParams& params)
{
    const bool hasLevel = !std::isnan(params.level);
    if (params.outline < POLYGON_DILATED || params.outline > POLYGON_SUBPIXEL)
    {
        CV_Error_(Error::StsBadFlag,
                  ("outline is %d. Use POLYGON_DILATED, POLYGON_CORNERS, POLYGON_LOSSLESS or POLYGON_SUBPIXEL.",
                   params.outline));
    }
    if (params.outline == POLYGON_SUBPIXEL && !hasLevel)
        CV_Error(Error::StsBadArg,
                 "outline is POLYGON_SUBPIXEL, which needs a level. Set one, or use POLYGON_DILATED.");
    if (hasLevel && (params.background != 0 || params.traceBackground))
        CV_Error(Error::StsBadArg,
                 "A background is set together with a level, which decides it. Leave one of them at its default.");
    if (params.minArea < 0)
        CV_Error_(Error::StsOutOfRange, ("minArea is %lld. Use 0 or more.", static_cast<long long>(params.minArea)));
    checkRequest(levelRequest({}, 0, RETR_CCOMP, {}, params.connectivity));
}

//! Calls `trace` with a valid request for the image.
template <class Trace>
PolygonSet withRequest(InputArray image, const PolygonizeParams& params, const Trace& trace)
try
{
    const bool hasLevel = !std::isnan(params.level);
    const HeldImage held = hasLevel ? getValues(image) : getImage(image, "image");
    const ImageView view = viewOf(held.pixels);
    if (!hasLevel && view.kind == PixelKind::Float)
    {
        CV_Error_(Error::StsUnsupportedFormat,
                  ("image is %s, but labels must be integers. Set a level to trace what is above it. Convert "
                   "them only if all are whole numbers, and none is NaN.",
                   typeToString(image.type()).c_str()));
    }
    Request request = levelRequest(view, params.level, RETR_CCOMP, {}, params.connectivity);
    if (!hasLevel)
        request = labelRequest(view, request.options, params.background);
    if (params.traceBackground)
        request.background.reset();
    checkRequest(request);
    return trace(request);
}
catch (const std::bad_alloc&)
{
    CV_Error(Error::StsNoMem, "Out of memory for the polygons. Pass fewer rows at a time to a StripPolygonizer.");
}

} // namespace

void polygonize(InputArray image, PolygonSet& polygons, const PolygonizeParams& params)
{
    checkParams(params);
    polygons = withRequest(image, params, [&params](const Request& request) {
        PolygonCollector collector({params.outline, params.minArea});
        collector.build(TracedPieces(request, params.outline));
        return collector.gather(params.split);
    });
}

struct StripPolygonizer::Impl
{
    const PolygonizeParams params;
    PolygonStream stream;
    std::optional<int> type;
};

StripPolygonizer::StripPolygonizer(const PolygonizeParams& params)
    : impl(new Impl{params, PolygonStream({params.outline, params.minArea}), {}})
{
    checkParams(params);
    if (!params.split)
        CV_Error(Error::StsBadArg,
                 "split is false, but no label is whole before the last strip. Set it, or call polygonize.");
}

StripPolygonizer::StripPolygonizer(StripPolygonizer&&) noexcept = default;
StripPolygonizer& StripPolygonizer::operator=(StripPolygonizer&&) noexcept = default;
StripPolygonizer::~StripPolygonizer() = default;

void StripPolygonizer::add(InputArray strip, PolygonSet& closed)
{
    CV_Assert(impl);
    closed = withRequest(strip, impl->params, [&](const Request& request) {
        const std::optional<int> type = strip.empty() ? impl->type : strip.type();
        if (impl->type && type != impl->type)
        {
            CV_Error_(Error::StsUnmatchedFormats,
                      ("The strip has the type %s, and those before it %s. Pass rows of one image.",
                       typeToString(*type).c_str(), typeToString(*impl->type).c_str()));
        }
        PolygonSet polygons = impl->stream.add(request);
        impl->type = type;
        return polygons;
    });
}

void StripPolygonizer::finish(PolygonSet& closed)
try
{
    CV_Assert(impl);
    closed = impl->stream.finish();
    impl->type.reset();
}
catch (const std::bad_alloc&)
{
    CV_Error(Error::StsNoMem, "Out of memory for the polygons that reach the last row.");
}

} // namespace cv
