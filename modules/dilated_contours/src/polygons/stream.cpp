// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

#include "precomp.hpp"
#include "polygons/stream.hpp"

namespace cv::dilated {

PolygonSet PolygonStream::add(const Request& request)
{
    checkIsWhole();
    const ImageView& strip = request.image;
    if (above && strip.rows > 0 && size_t(strip.cols) != above->last.labels.size())
    {
        CV_Error_(Error::StsBadSize,
                  ("The strip has a width of %d, and those before it of %zu. Pass whole rows of one image.", strip.cols,
                   above->last.labels.size()));
    }
    PolygonCollector closed(style);
    if (strip.rows == 0 || strip.cols == 0)
        return closed.gather(true);
    OpenStrips band(request, above ? above->bottom : 0, closed);
    isBroken = true;
    if (above)
        above->join(std::move(band), closed);
    else
        above = std::move(band);
    PolygonSet polygons = closed.gather(true);
    isBroken = false;
    return polygons;
}

PolygonSet PolygonStream::finish()
{
    checkIsWhole();
    PolygonCollector closed(style);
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
        CV_Error(Error::StsError,
                 "An earlier strip failed after it had been taken in, so objects are lost. Start a new stream.");
}

} // namespace cv::dilated
