// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

#include "precomp.hpp"
#include "api/polygonizer.hpp"
#include "approx/polygon_set.hpp"

namespace cv::dilated {

std::optional<OptionFault> findFault(const PolygonizeParams& params)
{
    const bool hasLevel = !std::isnan(params.level);
    if (params.outline < POLYGON_DILATED || params.outline > POLYGON_SUBPIXEL)
    {
        return {{"outline", Error::StsBadFlag,
                 format("is %d. Use POLYGON_DILATED, POLYGON_CORNERS, POLYGON_LOSSLESS or POLYGON_SUBPIXEL.",
                        params.outline)}};
    }
    if (params.outline == POLYGON_SUBPIXEL && !hasLevel)
        return {
            {"outline", Error::StsBadArg, "is 'subpixel', which needs a level. Give one, or choose another outline."}};
    if (hasLevel && (params.background != 0 || params.traceBackground))
    {
        return {{"background", Error::StsBadArg,
                 "is set together with a level, which decides it. Leave one of them at its default."}};
    }
    if (params.connectivity != 4 && params.connectivity != 8)
        return {{"connectivity", Error::StsBadFlag, format("is %d. Use 4 or 8.", params.connectivity)}};
    if (params.minArea < 0)
    {
        return {{"minArea", Error::StsOutOfRange,
                 format("is %lld. Use a number of pixels from 0 up.", static_cast<long long>(params.minArea))}};
    }
    if (!(params.epsilon >= 0))
        return {
            {"epsilon", Error::StsOutOfRange, format("is %g. Use a distance in pixels from 0 up.", params.epsilon)}};
    return std::nullopt;
}

PolygonSet polygonizeImage(const MaskedImage& image, const PolygonizeParams& params)
{
    const PreparedImage prepared(image, params);
    PolygonCollector collector(styleOf(params));
    collector.build(TracedPieces(prepared.request, params.outline));
    PolygonSet polygons = collector.gather(params.split);
    approxPolygons(polygons, params.epsilon);
    return polygons;
}

PolygonStream::PolygonStream(const PolygonizeParams& params_) : params(params_)
{
    if (!params.split)
    {
        CV_Error(Error::StsBadArg,
                 "split is false, but no label is whole before the last strip. Set it, or call polygonize.");
    }
    if (params.epsilon > 0)
    {
        CV_Error_(Error::StsBadArg, ("epsilon is %g, but it needs all neighbours of a border at once. Use the outline "
                                     "POLYGON_LOSSLESS, or call polygonize.",
                                     params.epsilon));
    }
}

PolygonSet PolygonStream::add(const MaskedImage& strip)
{
    const std::lock_guard<std::mutex> lock(mutex);
    checkIsWhole();
    const ImageView& values = strip.values;
    if (above && values.rows > 0 && values.cols != above->cols())
    {
        CV_Error_(Error::StsBadSize,
                  ("The strip has a width of %d, and those before it of %d. Pass whole rows of one image.", values.cols,
                   above->cols()));
    }
    const PreparedImage prepared(strip, params);
    PolygonCollector closed(styleOf(params));
    if (values.rows == 0 || values.cols == 0)
        return closed.gather(true);
    OpenStrips added(prepared.request, above ? above->bottom : 0, closed);
    isBroken = true;
    if (above)
        above->join(std::move(added), closed);
    else
        above = std::move(added);
    PolygonSet polygons = closed.gather(true);
    isBroken = false;
    return polygons;
}

PolygonSet PolygonStream::finish()
{
    const std::lock_guard<std::mutex> lock(mutex);
    checkIsWhole();
    PolygonCollector closed(styleOf(params));
    isBroken = true;
    if (above)
        above->finish(closed);
    PolygonSet polygons = closed.gather(true);
    above.reset();
    isBroken = false;
    return polygons;
}

void PolygonStream::checkIsWhole() const
{
    if (isBroken)
    {
        CV_Error(Error::StsError,
                 "An earlier strip failed after it had been taken in, so objects are lost. Start a new stream.");
    }
}

} // namespace cv::dilated
