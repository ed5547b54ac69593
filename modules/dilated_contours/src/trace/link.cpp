// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

#include "precomp.hpp"
#include "trace/link.hpp"

namespace cv::dilated {
namespace {

//! Whether a run that starts at one edge reaches a run of the adjacent row that ends at another. This is all that
//! connectivity decides.
template <bool Diagonal>
bool reaches(const Edge& start, const Edge& end)
{
    return Diagonal ? start.x <= end.x : start.x < end.x;
}

// Starts are walked down and ends up. Merged by x, each two edges are the ends of one horizontal stretch:
//
//   upper     ####     ....      ####     ##..##     ######     ####
//   lower     ....     ####     #####     ######     ##..##     #####
//           a bottom   a top    starts   a gap ends  one opens   ends
template <bool Diagonal>
void merge(Edge* edges, std::ptrdiff_t upper, std::ptrdiff_t lower)
{
    for (;;)
    {
        if (!reaches<Diagonal>(edges[upper], edges[lower + 1]))
        {
            if (edges[lower].x == SEPARATOR_X)
                break;
            edges[lower + 1].next = int(lower);
            lower += 2;
        }
        else if (!reaches<Diagonal>(edges[lower], edges[upper + 1]))
        {
            edges[upper].next = int(upper + 1);
            upper += 2;
        }
        else
        {
            edges[upper].next = int(lower);
            for (;;)
            {
                if (reaches<Diagonal>(edges[upper + 2], edges[lower + 1]))
                {
                    edges[upper + 2].next = int(upper + 1);
                    upper += 2;
                }
                else if (reaches<Diagonal>(edges[lower + 2], edges[upper + 1]))
                {
                    edges[lower + 1].next = int(lower + 2);
                    lower += 2;
                }
                else
                {
                    break;
                }
            }
            edges[lower + 1].next = int(upper + 1);
            upper += 2;
            lower += 2;
        }
    }
    for (; edges[upper].x != SEPARATOR_X; upper += 2)
        edges[upper].next = int(upper + 1);
}

} // namespace

void linkRows(EdgeTable& table, int upperRow, bool diagonal)
{
    (diagonal ? merge<true> : merge<false>)(table.edges(), table.rowBegin(upperRow), table.rowBegin(upperRow + 1));
}

} // namespace cv::dilated
