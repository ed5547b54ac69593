// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

// What the linked corners of a mask and of a label image have in common.

#ifndef OPENCV_DILATED_CONTOURS_GRAPH_HPP
#define OPENCV_DILATED_CONTOURS_GRAPH_HPP

#include "trace/section.hpp"

// A graph holds one slab. It is built by bind, then for each slab beginSlab, addRows and endSlab, and used up by
// walk.hpp. A *way* is the index of a link, which holds the way that a loop takes next; ways are in raster order.
// Walking overwrites a link with a *mark*, which is negative. The lines that cross a seam are numbered from the left,
// even if walked down and odd if walked up.

namespace cv::dilated {

//! A stretch with a line going down from either end, as the first stretch of every loop has.
struct Candidate
{
    int way;       //!< on the same loop
    int neighbour; //!< a way on the loop that has the nearest line of the same label on the left, or 0
    bool isHole;
};

//! What walking along a stretch tells.
struct Stretch
{
    Corner end;
    unsigned width;
    bool isLeft, nextLineUp;
};

class Graph
{
public:
    int cornerCount() const { return size - firstInside; }
    int topLines() const { return linesAbove; }
    int bottomLines() const { return linesBelow; }
    const std::vector<Candidate>& candidates() const { return candidateList; }

protected:
    //! Makes room for `count` corners. Throws if an int cannot hold their ways.
    void reserve(std::int64_t count, int linksPerCorner)
    {
        if (count > capacity)
            grow(count, linksPerCorner);
    }

    std::size_t graphBytes() const { return corners.bytes() + links.bytes() + bytesOf(candidateList); }

    // The corners are: some that stand for nothing, one for each line above, those inside, and one for each line below.
    Buffer<Corner> corners;
    Buffer<int> links;
    int firstInside = 0, size = 0, capacity = 0; // `size` leaves out the lines below
    int linesAbove = 0, linesBelow = 0;
    std::vector<Candidate> candidateList; // in raster order

private:
    void grow(std::int64_t count, int linksPerCorner);
};

} // namespace cv::dilated

#endif
