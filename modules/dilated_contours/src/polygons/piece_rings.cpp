// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

#include "precomp.hpp"
#include "polygons/piece_rings.hpp"

namespace cv::dilated {

void PieceRings::view(const CornerLoops& loops)
{
    rings.clear();
    rings.reserve(loops.ends.size());
    nextPinch = pinches.allocate(loops.corners.size() + 1);
    for (size_t loop = 0; loop < loops.ends.size(); ++loop)
    {
        const LoopCorner *const begin = loops.corners.data() + loops.beginOf(loop), *const end = loops.corners.data() +
                                                                                                 loops.ends[loop];
        Meter meter(*this, end[-1]);
        for (const LoopCorner* corner = begin; corner != end; ++corner)
            meter.pass(*corner, corner);
        meter.addTo(*this, begin, end);
    }
}

} // namespace cv::dilated
