// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

// The loops of one piece, and all that a single pass over their corners tells.

#ifndef OPENCV_DILATED_CONTOURS_PIECE_RINGS_HPP
#define OPENCV_DILATED_CONTOURS_PIECE_RINGS_HPP

#include "polygons/corner_lists.hpp"
#include "support/buffer.hpp"
#include "trace/step.hpp"

namespace cv::dilated {

//! A view of one loop's corners, and its measures.
struct CornerRing
{
    const LoopCorner *begin, *end;
    const LoopCorner* first; //!< the corner that comes first in raster order
    std::int64_t area;       //!< in pixels; negative for a hole
    std::int64_t bottom;     //!< with the y of `first` as the top, the box of the corners
    int left, right;
    const LoopCorner *const *pinches, *const *endOfPinches; //!< the corners at which the piece may touch itself

    size_t size() const { return size_t(end - begin); }
    bool isHole() const { return area < 0; }
    const LoopCorner* after(const LoopCorner* corner) const { return corner + 1 == end ? begin : corner + 1; }
    const LoopCorner* before(const LoopCorner* corner) const { return (corner == begin ? end : corner) - 1; }
};

//! Scratch memory that holds one piece at a time.
class PieceRings
{
public:
    //! The corners outline touches itself at saddles too, where the others cut the corner off.
    explicit PieceRings(int outline) : pinchCodes(outline == POLYGON_CORNERS ? PINCH | SADDLE : unsigned(PINCH)) {}

    //! Begins a piece whose rings have up to `cornerCount` corners in all.
    void clear(size_t cornerCount)
    {
        rings.clear();
        nextCorner = corners.allocate(cornerCount);
        nextPinch = pinches.allocate(cornerCount + 1);
    }

    //! Copies and measures one loop. `forEachCorner` calls its argument with each corner in turn, up to `last`.
    template <class ForEachCorner>
    void addRing(const LoopCorner& last, const ForEachCorner& forEachCorner)
    {
        LoopCorner* out = nextCorner;
        Meter meter(*this, last);
        forEachCorner([&](const LoopCorner& corner) {
            *out = corner;
            meter.pass(corner, out++);
        });
        meter.addTo(*this, std::exchange(nextCorner, out), out);
    }

    //! Begins a piece of these loops. Those that are one span are not copied, so the list must outlive their use.
    void read(const CornerList& loops);

    std::vector<CornerRing> rings;

private:
    //! Takes a ring's corners one by one. It is a local variable, so that its members stay in registers.
    class Meter
    {
    public:
        Meter(const PieceRings& piece, const LoopCorner& last)
            : extent(last), nextPinch(piece.nextPinch), pinchCodes(piece.pinchCodes)
        {
        }

        //! `stored` is where the corner stays.
        void pass(const LoopCorner& corner, const LoopCorner* stored)
        {
            extent.pass(corner);
            if (corner.y <= top && (corner.y < top || corner.x < first->x))
            {
                top = corner.y;
                first = stored;
            }
            // Every corner is listed, and the next overwrites it unless it is a pinch. A branch would be mispredicted.
            *nextPinch = stored;
            nextPinch += (corner.tag & pinchCodes) != 0;
        }

        void addTo(PieceRings& piece, const LoopCorner* begin, const LoopCorner* end) const
        {
            piece.rings.emplace_back() = {begin,       end,          first,           extent.area(), extent.bottom,
                                          extent.left, extent.right, piece.nextPinch, nextPinch};
            piece.nextPinch = nextPinch;
        }

    private:
        Extent extent;
        const LoopCorner** nextPinch;
        const unsigned pinchCodes;
        const LoopCorner* first = nullptr;
        std::int64_t top = INT64_MAX;
    };

    const unsigned pinchCodes;
    Buffer<LoopCorner> corners;
    Buffer<const LoopCorner*> pinches;
    LoopCorner* nextCorner = nullptr;
    const LoopCorner** nextPinch = nullptr;
};

} // namespace cv::dilated

#endif
