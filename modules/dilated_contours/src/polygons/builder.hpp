// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

// Turns the loops of pieces into polygons.

#ifndef OPENCV_DILATED_CONTOURS_BUILDER_HPP
#define OPENCV_DILATED_CONTOURS_BUILDER_HPP

#include "polygons/untangle.hpp"
#include "vertices/lossless.hpp"

namespace cv::dilated {

using Box = Vec<std::int64_t, 4>;

//! The objects that one task has built, as in PolygonSet.
struct BuiltObjects
{
    Buffer<double> coordinates;
    std::vector<std::int64_t> ringEnds, polygonEnds, objectEnds, labels, areas;
    std::vector<Box> boxes;

    Point2d* points() const { return reinterpret_cast<Point2d*>(coordinates.data()); }
    size_t pointCount() const { return ringEnds.empty() ? 0 : size_t(ringEnds.back()); }

    //! Makes room for a ring of up to `count` points, and returns where it begins.
    Point2d* beginRing(size_t count)
    {
        coordinates.grow(2 * (pointCount() + count));
        return points() + pointCount();
    }

    void endRing(const Point2d* end) { ringEnds.push_back(end - points()); }

    void endObject(Label label, std::int64_t area, const Box& box);
    void clear();
    size_t bytes() const;
};

class PolygonBuilder
{
public:
    PolygonBuilder(const PolygonStyle& style_, BuiltObjects& chunk_) : style(style_), built(chunk_) {}

    //! Appends one object, unless it is too small. `loops` are its outer loop and its holes.
    void add(Label label, const CornerLoops& loops);

private:
    void addRing(const CornerRing& ring);
    void addLossless(const CornerRing& ring);

    const PolygonStyle style;
    BuiltObjects& built;
    std::vector<CornerRing> rings;
    Untangler untangler;
    LosslessThinner thinner;
    std::vector<Vertex> arc;
};

} // namespace cv::dilated

#endif
