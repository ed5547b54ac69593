// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

// Finds the nearest run of the same label on the left, which nesting the contours of a label image needs.

#ifndef OPENCV_DILATED_CONTOURS_RUN_ENDS_HPP
#define OPENCV_DILATED_CONTOURS_RUN_ENDS_HPP

#include "support/bits.hpp"
#include "support/buffer.hpp"
#include "trace/step.hpp"

namespace cv::dilated {

//! A hash table from a label to where its last run so far ends, in one row. Searching leftwards instead would take
//! quadratic time on a row of many labels.
class RunEnds
{
public:
    void clear()
    {
        slots.clear();
        hashedUpTo = {NONE, 0};
    }

    //! Where the last run before column `x` with that column's label ends, or 0. `changes` has a bit for the end of
    //! each run of row `y`. Calls must come in raster order, and each run is then hashed at most once.
    template <class Pixel>
    int before(int x, int y, const Pixel* pixels, const Word* changes, int stride)
    {
        if (hashedUpTo.y != y)
            beginRow(y, changes, stride);
        const size_t last = slots.size() - 1;
        const int shift = WORD_BITS - lowestBit(slots.size());
        const auto slotOf = [&](Pixel label) -> RunEnd& {
            auto slot = size_t(scramble(label) >> shift);
            while (slots[slot].y == y && pixels[slots[slot].x - 1] != label)
                slot = (slot + 1) & last;
            return slots[slot];
        };

        // The runs that end after the column of the last call, up to and including `x`.
        Word wanted = ~Word(1) << (hashedUpTo.x % WORD_BITS);
        for (int word = hashedUpTo.x / WORD_BITS; word <= x / WORD_BITS; ++word, wanted = ~Word(0))
        {
            if (word == x / WORD_BITS)
                wanted &= ~Word(0) >> (WORD_BITS - 1 - x % WORD_BITS);
            for (Word bits = changes[word] & wanted; bits != 0; bits &= bits - 1)
            {
                const int end = word * WORD_BITS + lowestBit(bits);
                slotOf(pixels[end - 1]) = {y, end};
            }
        }
        hashedUpTo.x = x;
        const RunEnd& found = slotOf(pixels[x]);
        return found.y == y ? found.x : 0;
    }

    std::size_t bytes() const { return bytesOf(slots); }

private:
    //! A slot of another row counts as empty, so the table need not be cleared for each row.
    struct RunEnd
    {
        int y, x;
    };

    //! Keeps the table at most half full.
    void beginRow(int y, const Word* changes, int stride)
    {
        size_t runs = 0, size = std::max<size_t>(slots.size(), 64);
        for (int word = 0; word < stride; ++word)
            runs += countBits(changes[word]);
        while (size < 2 * runs)
            size *= 2;
        slots.resize(size, {NONE, 0});
        hashedUpTo = {y, 0};
    }

    std::vector<RunEnd> slots;
    RunEnd hashedUpTo{NONE, 0};
};

} // namespace cv::dilated

#endif
