// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

#include "precomp.hpp"
#include "polygons/piece_rings.hpp"

namespace cv::dilated {

void PieceRings::read(const CornerList& loops)
{
    clear(loops.cornerCount);
    for (const CornerSpan *first = loops.first, *last = first; first; first = last = last->next)
    {
        while (!last->endsLoop)
            last = last->next;
        if (first == last)
        {
            Meter meter(*this, last->end[-1]);
            for (const LoopCorner* corner = first->begin; corner != first->end; ++corner)
                meter.pass(*corner, corner);
            meter.addTo(*this, first->begin, first->end);
            continue;
        }
        addRing(last->end[-1], [=](const auto& add) {
            for (const CornerSpan* span = first; span != last->next; span = span->next)
                std::for_each(span->begin, span->end, add);
        });
    }
}

} // namespace cv::dilated
