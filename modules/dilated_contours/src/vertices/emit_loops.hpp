// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

// The emit kernels, written once for any `Lanes`, which shifts and converts vertices.

#ifndef OPENCV_DILATED_CONTOURS_EMIT_LOOPS_HPP
#define OPENCV_DILATED_CONTOURS_EMIT_LOOPS_HPP

#include "vertices/emit_kernels.hpp"

// Nothing here may call an inline function that is not static: the linker could keep this instruction set's copy.

namespace cv::dilated {

//! The scalar twin of the lanes in emit_kernels.simd.hpp. `Tag` is any type local to the instantiating file.
template <class Tag>
struct ScalarEmitLanes
{
    static constexpr int VERTICES = 1;

    static void shiftRamp(const Ramp& ramp, Vertex shift, Vertex* out)
    {
        for (int i = 0; i < Ramp::LEADING; ++i)
            out[i] = ramp.leading[i] + shift;
    }

    static void convert(const Vertex* vertex, Vertex shift, int* point)
    {
        point[0] = int(xOf(*vertex) / 2 + xOf(shift));
        point[1] = int(yOf(*vertex) / 2 + yOf(shift));
    }

    static void convert(const Vertex* vertex, Vertex shift, float* point)
    {
        point[0] = float(std::int32_t(xOf(*vertex) + xOf(shift))) * 0.5F;
        point[1] = float(std::int32_t(yOf(*vertex) + yOf(shift))) * 0.5F;
    }
};

template <class Lanes, class T>
void convertVertices(const Vertex* vertices, std::ptrdiff_t count, const PointFormat& format, void* destination)
{
    T* const points = static_cast<T*>(destination);
    const Vertex shift = packPoint(format.shift[0], format.shift[1]);
    if (const std::ptrdiff_t last = count - Lanes::VERTICES; last >= 0)
    {
        for (std::ptrdiff_t i = 0; i < last; i += Lanes::VERTICES)
            Lanes::convert(vertices + i, shift, points + 2 * i);
        return Lanes::convert(vertices + last, shift, points + 2 * last); // overlaps the ones before
    }
    for (std::ptrdiff_t i = 0; i < count; ++i)
        ScalarEmitLanes<Lanes>::convert(vertices + i, shift, points + 2 * i);
}

template <class Lanes>
void convertTo(Destination& to, const Vertex* vertices, std::ptrdiff_t count, const PointFormat& format)
{
    if (to.movedCount > 0)
    {
        const std::ptrdiff_t moved = count < to.movedCount ? count : to.movedCount;
        format.convert(vertices, moved, format, to.moved);
        to.moved += format.pointSize * moved;
        to.movedCount -= moved;
        vertices += moved;
        count -= moved;
    }
    format.convert(vertices, count, format, to.points);
    to.points += format.pointSize * count;
}

constexpr int BUFFERED_VERTICES = 512;

// Each step writes a fixed number of vertices and keeps only those that count. That would overrun the caller's
// memory, so they pass through a buffer that stays in the first-level cache.
template <class Lanes, bool EveryEdge>
void emitPieces(const Pieces& pieces, const VertexRules& rules, const PointFormat& format, Destination to)
{
    alignas(64) Vertex buffer[BUFFERED_VERTICES + 3 * Ramp::LEADING];
    Vertex* out = buffer;
    const auto flushIfFull = [&] {
        if (out > buffer + BUFFERED_VERTICES)
        {
            convertTo<Lanes>(to, buffer, out - buffer, format);
            out = buffer;
        }
    };
    const auto addRamp = [&](const Ramp& ramp, Vertex corner, std::ptrdiff_t count) {
        Lanes::shiftRamp(ramp, corner, out);
        for (; count > Ramp::LEADING; count -= Ramp::LEADING)
        {
            out += Ramp::LEADING;
            flushIfFull();
            corner += Ramp::LEADING * (ramp.leading[1] - ramp.leading[0]);
            Lanes::shiftRamp(ramp, corner, out);
        }
        out += count;
    };

    Corner from = pieces.from;
    for (const Piece* const* piece = pieces.first; piece != pieces.last; ++piece)
    {
        for (const Step *step = (*piece)->steps, *end = step + (*piece)->stepCount; step != end; ++step)
        {
            const unsigned code = step->code;
            const StepRule& rule = rules.byCode[code];
            const Corner corner = cornerOf(*step), turn = packPoint(xOf(from), yOf(corner));
            if constexpr (EveryEdge)
            {
                const std::ptrdiff_t height = distance(yOf(from), yOf(corner)),
                                     width = distance(xOf(from), xOf(corner));
                const std::ptrdiff_t inLine = height + rule.counts[1], inStretch = width + rule.counts[3];
                addRamp(rules.lines[bool(code & LINE_UP)], 2 * from, inLine);
                addRamp(rules.stretches[bool(code & STRETCH_LEFT)], 2 * turn, inStretch);
            }
            else
            {
                const Corner ends[] = {from, turn, turn, corner};
                for (int i = 0; i < 4; ++i)
                {
                    *out = 2 * ends[i] + rule.offsets[i];
                    out += rule.counts[i];
                }
            }
            flushIfFull();
            from = corner;
        }
    }
    convertTo<Lanes>(to, buffer, out - buffer, format);
}

template <class Lanes>
constexpr EmitKernels EMIT_KERNELS = {
    {emitPieces<Lanes, false>, emitPieces<Lanes, true>}, convertVertices<Lanes, int>, convertVertices<Lanes, float>};

} // namespace cv::dilated

#endif
