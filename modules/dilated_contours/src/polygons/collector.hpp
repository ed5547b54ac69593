// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

// Builds polygons in parallel, and gathers them into one PolygonSet.

#ifndef OPENCV_DILATED_CONTOURS_COLLECTOR_HPP
#define OPENCV_DILATED_CONTOURS_COLLECTOR_HPP

#include "polygons/builder.hpp"

#include <functional>

namespace cv::dilated {

class PolygonCollector
{
public:
    explicit PolygonCollector(const PolygonStyle& style_) : polygonStyle(style_) {}

    const PolygonStyle& style() const { return polygonStyle; }

    //! Builds pieces 0 to count - 1, which `add` hands to the builder. It may use the loops as scratch memory.
    void build(size_t count, const std::function<size_t(size_t piece)>& cornerCount,
               const std::function<void(size_t piece, PolygonBuilder& builder, CornerLoops& loops)>& add);

    void build(const TracedPieces& pieces);

    //! Empty parts that come after the others, and stay where they are until the next call.
    BuiltObjects* addParts(size_t count);

    //! Unless `split`, consecutive objects of one label become one.
    PolygonSet gather(bool split) const;

private:
    struct Memory
    {
        static constexpr std::size_t KEPT_BYTES = 32 << 20;

        std::vector<BuiltObjects> parts; // those from `used` on are spare

        std::size_t bytes() const;
    };

    const PolygonStyle polygonStyle;
    const Scratch<Memory> memory;
    size_t used = 0;
};

} // namespace cv::dilated

#endif
