// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

// Thins dilated contours without changing which pixels they enclose.

#ifndef OPENCV_DILATED_CONTOURS_LOSSLESS_HPP
#define OPENCV_DILATED_CONTOURS_LOSSLESS_HPP

#include "vertices/vertex_rules.hpp"

#include <vector>

namespace cv::dilated {

//! A pixel edge's *gate* is the segment between the two centres that it separates. A vertex may be left out if the
//! chord that replaces it crosses its gate strictly between them.
class LosslessThinner
{
public:
    //! Thins the vertices of consecutive edges, in place. Either end may be a corner instead, and both ends are kept.
    void thinArc(std::vector<Vertex>& arc, bool backwards);

    //! Thins a whole contour, in place. A hole is thinned backwards, so that it matches the outline of what is in it.
    void thinRing(std::vector<Vertex>& ring, bool isHole);

    //! Throws if so many edges cannot be thinned at once.
    static void checkLength(std::int64_t edges);

private:
    void findChords(const Vertex* path, int last);

    std::vector<int> previous; // for each vertex that a chord was found to, where that starts
    std::vector<Vertex> kept;
};

} // namespace cv::dilated

#endif
