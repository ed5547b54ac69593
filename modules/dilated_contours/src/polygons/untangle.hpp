// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

// Turns the loops of one piece into rings that do not touch themselves.

#ifndef OPENCV_DILATED_CONTOURS_UNTANGLE_HPP
#define OPENCV_DILATED_CONTOURS_UNTANGLE_HPP

#include "polygons/piece_rings.hpp"

// Where a piece meets itself diagonally, at a pinch P, its loops pass the same corner twice, and a valid polygon's
// rings may not do that. The piece below has one loop, which goes around the outside, in through P, around the hole and
// out through P again.
//
//   +-----------+          +-----------+
//   | #   #   # |          | #   #   # |
//   |   +---+   |          |   +---+   |
//   | # |   | # |    ->    | # | h | # |      h: a hole, which touches the outer ring at P
//   |   +---P---+          |   +---P---+
//   | #   # |              | #   # |
//   +-------+              +-------+
//
// Untangling takes two steps. First, both passes of each pinch are made to turn left, around their own pixel, which
// with connectivity 8 may split a loop or merge two. Every loop then encloses an inside that is connected. Second, each
// loop is followed, and whenever it comes back to a pinch, the part in between is cut off as a ring.
//
// The invariant is that every leg is in exactly one ring, in its own direction. So the areas add up as before, and
// neighbours still share their borders.

namespace cv::dilated {

class Untangler
{
public:
    //! Splits `rings` where they pass a pinch twice. Then it puts them in the order of polygons: outer rings in raster
    //! order, each followed by its holes in raster order. They may then point into this.
    void arrange(std::vector<CornerRing>& rings);

    //! Whether any pinch is passed twice.
    bool findTwins(const std::vector<CornerRing>& rings);

private:
    //! One passage of a ring through a pinch. It also stands for the legs from there up to the `following` pass.
    struct Pass
    {
        const LoopCorner* corner;
        size_t ring;
        size_t twin;        // the other pass of the same corner, or itself
        size_t following;   // the next pass of its ring that has a twin
        size_t leavesAs;    // the pass whose legs the loop takes from here: itself, or its twin
        size_t indexInPath; // once it has been visited
    };

    void split(std::vector<CornerRing>& rings);
    void turnLeftAtPinches(const std::vector<CornerRing>& rings);
    void followLoop(const std::vector<CornerRing>& rings, size_t start);
    void cutOffRing(const std::vector<CornerRing>& rings, size_t firstInPath);

    std::vector<Pass> passes;  // ring by ring, in walking order
    std::vector<size_t> slots; // a hash table of passes by their corner
    std::vector<size_t> path;  // the passes of the loop that is being followed, less those cut off
    PieceRings untangled{POLYGON_DILATED};
};

} // namespace cv::dilated

#endif
