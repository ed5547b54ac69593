// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

#ifndef OPENCV_DILATED_CONTOURS_VERTEX_RULES_HPP
#define OPENCV_DILATED_CONTOURS_VERTEX_RULES_HPP

#include <cstdint>

// Which vertices a step gives depends only on the turns around it. Tracing sums those up in a small code, and one
// table for each placement and method turns codes into vertices, so neither loop has to branch on the shape.

namespace cv::dilated {

//! Two 32-bit coordinates in half pixels from the image's top-left corner, x first in memory. Sums work on the packed
//! value, since every borrow is paid back once both coordinates are in range.
using Vertex = std::uint64_t;

#if defined __BYTE_ORDER__ && __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
constexpr Vertex UNIT_X = Vertex(1) << 32, UNIT_Y = 1;
#else
constexpr Vertex UNIT_X = 1, UNIT_Y = Vertex(1) << 32;
#endif

static inline Vertex packVertex(std::int64_t x, std::int64_t y)
{
    return Vertex(x) * UNIT_X + Vertex(y) * UNIT_Y;
}

// A step's code holds the shapes of the latest stretches, the newest in the lowest bits:
//
//   bit 8                   bits 7-5      bit 4             bits 3-1      bit 0
//   previous edge is up     previous dx   this edge is up   this dx       next edge is up
//
// with each dx clamped to [-LONG_STRETCH, LONG_STRETCH]. Only dropping collinear vertices has to look back.
constexpr int LONG_STRETCH = 2;
constexpr int SHAPE_BITS = 4;
constexpr unsigned EVERY_VERTEX_CODES = 1U << (SHAPE_BITS + 1);
constexpr unsigned TURNS_ONLY_CODES = 1U << (2 * SHAPE_BITS + 1);

// Turns only: a step in the middle of a vertical line gives no vertex and is not stored. The next stored step counts
// those before it in the bits above its code.
constexpr unsigned BOTH_DX_BITS = 0b1110'1110, BOTH_DX_ZERO = LONG_STRETCH * 0b0010'0010;
constexpr unsigned ONE_SKIPPED = TURNS_ONLY_CODES;

//! No stretch has this shape. It gives a lone pixel, which never moves on to another, its centre.
constexpr unsigned LONE_PIXEL_CODE = (1U << SHAPE_BITS) - 1;

//! The vertices of one step, relative to the midpoint of its vertical edge.
struct alignas(32) VertexRule
{
    static constexpr int LEADING = 8;

    int count;        //!< how many vertices; where every vertex is kept, that is count + |dx|
    int endSlot;      //!< turns only: where endOffset goes, which is `count` if there is no such vertex
    Vertex rise;      //!< to the row of the next vertical edge
    Vertex endOffset; //!< turns only: the last vertex of a long stretch, relative to the next vertical edge
    Vertex stride;    //!< every vertex: from one to the next, beyond the leading ones; turns only: over a skipped step
    Vertex leading[LEADING];
};

struct VertexRules
{
    const VertexRule* byCode;
    bool turnsOnly; //!< CHAIN_APPROX_SIMPLE
};

//! `vertices` is one of ContourVertices. The tables live as long as the program.
VertexRules vertexRules(int vertices, bool turnsOnly);

} // namespace cv::dilated

#endif
