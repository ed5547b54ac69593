// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

// Gives the small pieces of some rows to their neighbours.

#ifndef OPENCV_DILATED_CONTOURS_WINDOW_SIEVE_HPP
#define OPENCV_DILATED_CONTOURS_WINDOW_SIEVE_HPP

#include "relabel/pieces.hpp"

namespace cv::dilated {

//! Consecutive rows of an image, which are sieved on their own.
struct Window
{
    ImageView labels, mask;
    uchar* pixels; //!< those of `labels`, for writing
    //! The image may go on there. A piece that reaches such a side has an unknown size, and counts as large.
    bool isOpenAbove, isOpenBelow;
};

/** Smallest first, and among equals in raster order, a piece below the limit takes the label with which it has the
longest border, and so joins all its neighbours of that label. If that is still too small, it gets another turn.

    1 1 1 1 2 2        1 1 1 1 2 2        With a limit of 3, the 9 has two edges with 1, one with 2, and one with 7.
    1 1 1 9 2 2   ->   1 1 1 1 2 2        Then the 7s have four edges with 1, and one with 2.
    1 1 7 7 2 2        1 1 1 1 2 2

When it is a piece's turn, none of its neighbours is smaller. So a piece at least doubles with each turn, and no run is
visited more than log2(limit) times. Only the sizes and places of pieces decide, never the values of labels. */
class WindowSieve
{
public:
    static constexpr std::size_t KEPT_BYTES = 8 << 20;

    void apply(const Window& window, std::int64_t minArea, int connectivity);

    std::size_t bytes() const;

private:
    //! Orders pieces by area, and then by their first pixel.
    using Turn = std::uint64_t;

    //! All that a piece shares with one label.
    struct Border
    {
        std::uint64_t label;
        std::int64_t length;
        RunIndex largest; //!< of the neighbours with that label
    };

    void holdBack(int y);
    void listSmallPieces();
    void takeTurn(Turn turn);
    void findBorders(RunIndex piece);
    void meetRow(RunIndex piece, RunIndex run, RunIndex last);
    void meet(RunIndex piece, RunIndex run, int length);
    bool isLarger(RunIndex one, RunIndex other) const;
    template <class Pixel>
    void paint(const Window& window) const;

    std::uint32_t limit = 0;
    bool hasCorners = false; // pieces that share only a corner are neighbours
    Pieces pieces;
    std::vector<std::uint32_t> placeOfArea;
    std::vector<Turn> firstTurns, laterTurns; // sorted, and a heap

    // Of the piece whose turn it is.
    std::vector<Border> borders;
    std::vector<RunIndex> neighbours;
};

} // namespace cv::dilated

#endif
