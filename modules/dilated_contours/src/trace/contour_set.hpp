// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

#ifndef OPENCV_DILATED_CONTOURS_CONTOUR_SET_HPP
#define OPENCV_DILATED_CONTOURS_CONTOUR_SET_HPP

#include "trace/band.hpp"
#include "trace/fill_holes.hpp"
#include "trace/loops.hpp"
#include "support/scratch.hpp"

namespace cv::dilated {

//! The contours of one image, traced and ordered but not yet turned into points. It does not refer to the image.
class ContourSet
{
public:
    //! Runs every step of the engine before emitting. The request must be valid. Methods other than
    //! CHAIN_APPROX_SIMPLE keep every vertex.
    explicit ContourSet(const Request& request);

    int size() const { return int(memory->order.size()); }
    int vertexCount(int contour) const { return loop(contour).vertexCount; }
    Label label(int contour) const { return memory->loops.labels[memory->order[contour]]; }
    const Piece* const* piecesBegin(int contour) const
    {
        return memory->loops.pieces.data() + loop(contour).firstPiece;
    }
    const Piece* const* piecesEnd(int contour) const
    {
        return memory->loops.pieces.data() + (&loop(contour) + 1)->firstPiece;
    }

    //! Of the pixels that the contours go around.
    Rect bounds() const { return pixelBounds; }

    //! Fills size() items.
    void writeHierarchy(Vec4i* hierarchy) const;

    //! Writes the vertices of consecutive pieces.
    void emit(const Piece* const* begin, const Piece* const* end, const PointFormat& format, void* points) const
    {
        kernels.emitPieces[rules.turnsOnly][format.conversion](begin, end, rules.byCode, format, points);
    }

private:
    struct Memory
    {
        static constexpr std::size_t KEPT_BYTES = 32 << 20;

        HoleFiller holeFiller;
        std::vector<Band> bands;
        std::vector<Strip*> strips;
        Loops loops;
        std::vector<int> order;

        std::size_t bytes() const;
    };

    const Loop& loop(int contour) const { return memory->loops.loops[memory->order[contour]]; }
    void traceBands(const Request& request);

    const Kernels& kernels;
    const VertexRules rules;
    const Scratch<Memory> memory;
    Rect pixelBounds;
};

} // namespace cv::dilated

#endif
