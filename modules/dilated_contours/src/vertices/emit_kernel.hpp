// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

#ifndef OPENCV_DILATED_CONTOURS_EMIT_KERNEL_HPP
#define OPENCV_DILATED_CONTOURS_EMIT_KERNEL_HPP

#include "support/kernels.hpp"

#include <cstring>

// Turns steps into points. `Lanes` shifts and converts Lanes::VERTICES of them at a time.

namespace cv::dilated {

template <class Lanes, class T, PointFormat::Conversion Conversion>
void convertOneByOne(const Vertex* vertices, std::ptrdiff_t count, const PointFormat& format, T* points)
{
    for (std::ptrdiff_t i = 0; i < count; ++i)
    {
        std::uint32_t halves[2];
        std::memcpy(halves, vertices + i, sizeof(halves));
        for (int axis = 0; axis < 2; ++axis)
        {
            if constexpr (Conversion == PointFormat::TO_INT)
                *points++ = T(halves[axis] / 2 + format.shift[axis]);
            else if constexpr (Conversion == PointFormat::TO_FLOAT_HALVES)
                *points++ = T(std::int32_t(halves[axis] + format.shift[axis])) * T(0.5);
            else
                *points++ = T((halves[axis] * 0.5 - 0.5) + format.offset[axis]);
        }
    }
}

template <class Lanes, class T, PointFormat::Conversion Conversion>
void convertVertices(const Vertex* vertices, std::ptrdiff_t count, const PointFormat& format, T* points)
{
    if constexpr (Lanes::VERTICES > 1 &&
                  (Conversion == PointFormat::TO_INT || Conversion == PointFormat::TO_FLOAT_HALVES))
    {
        if (const std::ptrdiff_t last = count - Lanes::VERTICES; last >= 0)
        {
            Vertex shift;
            std::memcpy(&shift, format.shift, sizeof(shift));
            for (std::ptrdiff_t i = 0; i < last; i += Lanes::VERTICES)
                Lanes::convert(vertices + i, shift, points + 2 * i);
            return Lanes::convert(vertices + last, shift, points + 2 * last); // overlaps the ones before
        }
    }
    convertOneByOne<Lanes, T, Conversion>(vertices, count, format, points);
}

// Each step writes a fixed number of vertices and keeps only those that count. That would overrun the caller's
// memory, so they pass through a buffer that stays in the first-level cache.
template <class Lanes, bool TurnsOnly, class T, PointFormat::Conversion Conversion>
void emitPieces(const Piece* const* begin, const Piece* const* end, const VertexRule* rules, const PointFormat& format,
                void* destination)
{
    constexpr int LEADING = VertexRule::LEADING, BUFFERED = 512;
    Vertex buffer[BUFFERED + LEADING];
    Vertex* out = buffer;
    T* points = static_cast<T*>(destination);
    const auto flush = [&] {
        convertVertices<Lanes, T, Conversion>(buffer, out - buffer, format, points);
        points += 2 * (out - buffer);
        out = buffer;
    };
    const auto advance = [&](int count) {
        out += count;
        if (out > buffer + BUFFERED)
            flush();
    };

    for (; begin != end; ++begin)
    {
        const Piece& piece = **begin;
        Vertex position = packVertex(2 * std::int64_t(piece.x), 2 * std::int64_t(piece.y) + 1);
        for (const Step *step = piece.steps, *last = step + piece.stepCount; step != last; ++step)
        {
            const VertexRule& rule = rules[TurnsOnly ? step->code % ONE_SKIPPED : step->code];
            if constexpr (TurnsOnly)
                position += step->code / ONE_SKIPPED * rule.stride;
            const Vertex next = position + rule.rise + packVertex(2 * std::int64_t(step->dx), 0);
            if constexpr (TurnsOnly)
            {
                out[0] = position + rule.leading[0];
                out[1] = position + rule.leading[1];
                out[rule.endSlot] = next + rule.endOffset;
                advance(rule.count);
            }
            else
            {
                int remaining = rule.count + (step->dx < 0 ? -step->dx : step->dx);
                Lanes::shiftLeading(rule.leading, position, out);
                for (; remaining > LEADING; remaining -= LEADING)
                {
                    // Only the first of the leading vertices can be off the stretch's line.
                    advance(LEADING);
                    position += LEADING * rule.stride;
                    Lanes::shiftLeading(rule.leading, position, out);
                    out[0] = position + rule.leading[1] - rule.stride;
                }
                advance(remaining);
            }
            position = next;
        }
    }
    flush();
}

} // namespace cv::dilated

#endif
