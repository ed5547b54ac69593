// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

// The pieces of some rows of a label image, as linked runs.

#ifndef OPENCV_DILATED_CONTOURS_PIECES_HPP
#define OPENCV_DILATED_CONTOURS_PIECES_HPP

#include "trace/pixels.hpp"
#include "support/bits.hpp"
#include "support/buffer.hpp"

namespace cv::dilated {

using RunIndex = std::uint32_t;

//! Equal pixels side by side. Runs are numbered in raster order, and a piece goes by the number of its first run.
struct Run
{
    int end;                       //!< the column after its last pixel; it begins where the run before it ends
    RunIndex lastAbove, lastBelow; //!< the runs over and under its last pixel
    RunIndex parent;               //!< an earlier run of its piece, or itself if it is the first
    RunIndex next;                 //!< the runs of a piece form a circle
    std::uint32_t area;            //!< of the piece, in its first run only, and at most LARGEST_AREA
    std::uint64_t label;           //!< the bits of the label; that of the piece is in its first run
};

/** Every pixel is in one run. An empty run stands before and after each row, so that no step sideways needs a test.

    pixels   5 5 7 7 5      runs   0 | 1 1 2 2 3 | 4      pieces   1 1 2 2 1
             5 5 5 5 5             4 | 5 5 5 5 5 | 6               1 1 1 1 1

The empty runs, and those of pixels that are left out, belong to the piece NONE. */
class Pieces
{
public:
    static constexpr RunIndex NONE = 0;
    static constexpr std::uint32_t LARGEST_AREA = INT_MAX;

    //! Pixels where the mask is zero are left out. A mask without data leaves none out.
    void find(const ImageView& labels, const ImageView& mask, int connectivity);

    Run& operator[](RunIndex run) const { return runs[run]; }

    //! Row y has the runs from rowBegin(y) up to rowEnd(y), which is the empty one after it.
    RunIndex rowBegin(int y) const { return rowBegins[y]; }
    RunIndex rowEnd(int y) const { return rowBegins[y + 1] - 1; }

    //! The pieces that `find` found, in raster order.
    const RunIndex* begin() const { return firstRuns.data(); }
    const RunIndex* end() const { return firstRuns.data() + pieceCount; }

    RunIndex pieceOf(RunIndex run) const
    {
        // Two steps nearly always suffice, and taking both is cheaper than asking after the first.
        RunIndex piece = runs[runs[run].parent].parent;
        while (runs[piece].parent != piece)
            piece = runs[piece].parent = runs[runs[piece].parent].parent;
        return piece;
    }

    //! Makes one of two different pieces, with the label of the earlier, and returns it.
    RunIndex join(RunIndex one, RunIndex other)
    {
        const RunIndex first = std::min(one, other), second = std::max(one, other);
        runs[second].parent = first;
        runs[first].area = std::min(runs[first].area + runs[second].area, LARGEST_AREA);
        std::swap(runs[first].next, runs[second].next);
        return first;
    }

    std::size_t bytes() const;

private:
    struct Contact
    {
        RunIndex above, below;
    };

    Word* runEndsOf(int y) const { return runEnds.data() + wordsOfRow * y; }
    int markRunEnds(const ImageView& labels, const ImageView& mask, int y);
    template <class Pixel>
    void listRuns(const uchar* pixels, const uchar* mask, int y);
    template <int Connectivity>
    void linkToRowAbove(int y);
    void gatherRuns();

    Buffer<Word> runEnds;
    std::size_t wordsOfRow = 0;
    Buffer<Run> runs;
    std::vector<RunIndex> rowBegins;
    Buffer<RunIndex> firstRuns;
    std::size_t pieceCount = 0;

    // For one row at a time.
    std::vector<Word> takesPart;
    Buffer<Contact> contacts;
};

} // namespace cv::dilated

#endif
