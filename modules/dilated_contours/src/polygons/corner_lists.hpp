// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

// Lists of corners that are joined without copying or allocating.

#ifndef OPENCV_DILATED_CONTOURS_CORNER_LISTS_HPP
#define OPENCV_DILATED_CONTOURS_CORNER_LISTS_HPP

#include "polygons/corner_loops.hpp"
#include "support/buffer.hpp"

namespace cv::dilated {

//! Corners that lie one after the other in memory. There is at least one.
struct CornerSpan
{
    const LoopCorner *begin, *end;
    CornerSpan* next;
    bool endsLoop;
};

//! Some corners of a loop, or some whole loops. It points into a CornerStore, and is valid as long as that.
struct CornerList
{
    CornerSpan *first = nullptr, *last = nullptr;
    size_t cornerCount = 0;

    //! `other` must not be used afterwards.
    void append(const CornerList& other)
    {
        if (!other.first)
            return;
        (last ? last->next : first) = other.first;
        last = other.last;
        cornerCount += other.cornerCount;
    }

    //! The corners since the last such call form a loop.
    void endLoop()
    {
        if (last)
            last->endsLoop = true;
    }
};

//! The memory of lists. A busy map has thousands of them at every seam, so it is taken in blocks and freed all at once.
class CornerStore
{
public:
    CornerList copy(const LoopCorner* begin, const LoopCorner* end);

    //! The copy has one span for each loop.
    CornerList copy(const CornerList& list);

    //! Takes over the memory of another store, whose lists stay valid.
    void absorb(CornerStore other);

    size_t bytes() const { return allBytes; }

private:
    //! A list of one span, whose corners the caller fills in.
    CornerList allocate(size_t count, LoopCorner*& corners);

    std::vector<Buffer<std::uint64_t>> blocks;
    std::uint64_t *free = nullptr, *endOfFree = nullptr; // in one of the blocks
    size_t allBytes = 0;
};

} // namespace cv::dilated

#endif
