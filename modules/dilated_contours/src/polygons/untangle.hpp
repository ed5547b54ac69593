// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

// Turns the loops of one piece into rings that do not touch themselves.

#ifndef OPENCV_DILATED_CONTOURS_UNTANGLE_HPP
#define OPENCV_DILATED_CONTOURS_UNTANGLE_HPP

#include "polygons/corner_loops.hpp"

namespace cv::dilated {

//! A run of CornerLoops::corners, and what one pass over it tells.
struct CornerRing
{
    const LoopCorner* corners;
    size_t count;
    size_t first;      //!< the corner that comes first in raster order
    std::int64_t area; //!< in pixels; negative for a hole
    unsigned codes;    //!< the JunctionCodes of all its corners

    CornerRing(const CornerLoops& loops, size_t loop);

    bool isHole() const { return area < 0; }
};

class Untangler
{
public:
    //! Splits `rings` where they pass a corner twice that has a bit of `pinchCodes`. Then it puts them in the order of
    //! polygons: outlines in raster order, each followed by its holes in raster order. They may then point into this.
    void arrange(std::vector<CornerRing>& rings, unsigned pinchCodes);

    //! Whether any corner with such a bit is passed twice.
    bool findPinches(const std::vector<CornerRing>& rings, unsigned pinchCodes);

private:
    //! A ring's way through a corner that may be a pinch.
    struct Pass
    {
        const LoopCorner* corner;
        size_t ring;
        size_t twin;      // the other pass of the same corner, or itself
        size_t following; // the next pass of its ring that has a twin
        size_t leavesAs;  // the pass whose way out it takes: itself, or its twin
        size_t indexInPath;
    };

    void link(const std::vector<CornerRing>& rings);
    void walk(const std::vector<CornerRing>& rings, size_t start);

    std::vector<Pass> passes;           // ring by ring, in walking order
    std::vector<LoopCorner> byPosition; // their corners, with the number of the pass as the tag
    std::vector<size_t> path;
    CornerLoops untangled;
};

} // namespace cv::dilated

#endif
