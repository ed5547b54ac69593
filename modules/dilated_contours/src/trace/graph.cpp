// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

#include "precomp.hpp"
#include "trace/graph.hpp"

namespace cv::dilated {

void Graph::grow(std::int64_t count, int linksPerCorner)
{
    const int most = (1 << 30) / linksPerCorner;
    if (count > most)
    {
        CV_Error_(Error::StsOutOfRange,
                  ("Two adjacent rows have about %d corners or more. Trace the image in narrower parts.", most));
    }
    corners.grow(size_t(count), size_t(most));
    links.grow(corners.capacity() * linksPerCorner, corners.capacity() * linksPerCorner);
    capacity = int(corners.capacity());
}

} // namespace cv::dilated
