// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

// The loops of one connected piece, as the pixel corners that they pass.

#ifndef OPENCV_DILATED_CONTOURS_CORNER_LOOPS_HPP
#define OPENCV_DILATED_CONTOURS_CORNER_LOOPS_HPP

#include "trace/contour_set.hpp"
#include "vertices/level.hpp"

namespace cv::dilated {

struct LoopCorner
{
    static constexpr unsigned CODE_BITS = 8, WHOLE_SHARE = 1U << 24;

    std::int64_t y;
    std::int32_t x;
    std::uint32_t tag; //!< a JunctionCode; above it, LevelFinder::shareAt for the edge that begins here

    double share() const { return double(tag >> CODE_BITS) / WHOLE_SHARE; }
    bool isAt(const LoopCorner& other) const { return y == other.y && x == other.x; }
    //! In raster order, with one branch: on the same row, a smaller x decides.
    bool isBefore(const LoopCorner& other) const { return y - other.y < (x < other.x); }

    //! One of its coordinates is 0, and the other 1 or -1.
    Point headingTo(const LoopCorner& next) const { return {(next.x > x) - (next.x < x), (next.y > y) - (next.y < y)}; }
    //! Along the row or column that they share; negative to the left or up.
    std::int64_t offsetTo(const LoopCorner& next) const { return next.x - std::int64_t(x) + (next.y - y); }
};

//! Closed loops in any order, each from any of its corners.
struct CornerLoops
{
    std::vector<LoopCorner> corners;
    std::vector<size_t> ends; //!< in `corners`

    size_t beginOf(size_t loop) const { return loop > 0 ? ends[loop - 1] : 0; }
    void closeLoop() { ends.push_back(corners.size()); }

    void clear()
    {
        corners.clear();
        ends.clear();
    }
};

//! What polygons are made of, apart from the pixels.
struct PolygonStyle
{
    int outline = POLYGON_DILATED;
    std::int64_t minArea = 0;
    int connectivity = 4;
};

inline PolygonStyle styleOf(const PolygonizeParams& params)
{
    return {params.outline, params.minArea, params.connectivity};
}

//! The connected pieces of an image, by ascending label and then in raster order. A mask has the one label 1.
class TracedPieces
{
public:
    //! Of the request's options, only the connectivity counts. For POLYGON_SUBPIXEL its image must outlive this.
    TracedPieces(const Request& request, int outline, std::int64_t firstRow = 0);

    size_t size() const { return outers.size(); }
    Label label(size_t piece) const { return isLabelled ? traced.label(outers[piece]) : 1; }
    size_t cornerCount(size_t piece) const;

    //! Gives the outer loop first. For POLYGON_SUBPIXEL, every pixel edge begins with a corner.
    void read(size_t piece, CornerLoops& loops) const;

private:
    void appendCorners(int contour, std::vector<LoopCorner>& corners) const;
    void appendEdges(int contour, std::vector<LoopCorner>& corners) const;

    const ContourSet traced;
    const bool isLabelled;
    const std::int64_t firstRow; // of the request's image, in the whole one
    std::optional<LevelFinder> level;
    std::vector<int> outers; // contours, each followed by its holes
};

} // namespace cv::dilated

#endif
