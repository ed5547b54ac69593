// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

#ifndef OPENCV_DILATED_CONTOURS_EMIT_HPP
#define OPENCV_DILATED_CONTOURS_EMIT_HPP

#include "trace/contour_set.hpp"

#include <functional>

namespace cv::dilated {

//! Turns a ContourSet into points, in parallel, after thinning it if the method is one of Teh and Chin's.
class Emitter
{
public:
    //! Throws if points of `depth` cannot hold the vertices.
    Emitter(const ContourSet& contours, const Options& options, int depth);

    int vertexCount(int contour) const
    {
        return thinned.empty() ? contours.vertexCount(contour) : int(thinned[contour].size());
    }

    std::int64_t totalVertexCount() const;

    //! Gives the memory for a contour's points. Several threads call it at once, for different contours.
    using Allocate = std::function<void*(int contour, int vertexCount)>;

    void emitEach(const Allocate& allocate) const;

    //! `starts` holds the running sum of vertexCount, from 0 to the total.
    void emitPacked(const int* starts, uchar* points) const;

private:
    //! Cuts the contours into ranges of about equal work, and runs `task` on each.
    void forEachRange(const std::function<void(Range)>& task) const;
    void thin(int method);
    void emitContour(int contour, void* points) const;
    void emitPiecesStartingIn(Range vertices, int contour, int start, uchar* points) const;

    const ContourSet& contours;
    const PointFormat format;
    const Point2d offset;
    std::vector<std::vector<Point2l>> thinned; // in half pixels, before the offset
};

} // namespace cv::dilated

#endif
