// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

#include "precomp.hpp"
#include "trace/edge_table.hpp"

namespace cv::dilated {

void EdgeTable::reset(int firstRow)
{
    firstImageRow = firstRow;
    rowBegins.clear();
    endRow(0);
}

void EdgeTable::grow(std::int64_t size)
{
    if (size > MAX_EDGES)
    {
        CV_Error_(Error::StsOutOfRange, ("The rows around row %d have more than %d vertical edges. Trace the image in "
                                         "narrower parts.",
                                         imageRow(rowCount()), MAX_EDGES));
    }
    storage.grow(size_t(size), MAX_EDGES);
}

int EdgeTable::rowOf(int edge) const
{
    return int(std::upper_bound(rowBegins.begin(), rowBegins.end(), edge) - rowBegins.begin()) - 1;
}

} // namespace cv::dilated
