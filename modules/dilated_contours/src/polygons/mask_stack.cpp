// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

#include "precomp.hpp"
#include "polygons/mask_stack.hpp"
#include "support/tasks.hpp"

namespace cv::dilated {
namespace {

void addPieces(const TracedPieces& pieces, Label label, PolygonBuilder& builder)
{
    CornerLoops loops;
    for (size_t piece = 0; piece < pieces.size(); ++piece)
    {
        pieces.read(piece, loops);
        builder.add(label, loops);
    }
}

SqueezedMask decode(const EncodedMask& mask, int index)
try
{
    const auto* const text = std::get_if<std::string>(&mask.runs);
    return text ? squeeze(parseRunLengths(*text), mask.size) : squeeze(std::get<RunLengths>(mask.runs), mask.size);
}
catch (const Exception& error)
{
    CV_Error_(Error::Code(error.code), ("Mask %d: %s", index, error.err.c_str()));
}

} // namespace

void buildMasks(const std::vector<AnyMask>& masks, PolygonCollector& collector)
{
    BuiltObjects* const parts = collector.addParts(masks.size());
    const int outline = collector.style().outline;
    runTasks(int(masks.size()), [&](int index) {
        PolygonBuilder builder(collector.style(), parts[index]);
        if (const auto* const request = std::get_if<Request>(&masks[index]))
            return addPieces(TracedPieces(*request, outline), index, builder);
        const EncodedMask& encoded = std::get<EncodedMask>(masks[index]);
        const SqueezedMask mask = decode(encoded, index);
        Request request{{mask.pixels.data, mask.pixels.cols, mask.pixels.rows, mask.pixels.cols}, {}};
        request.options.connectivity = encoded.connectivity;
        addPieces(TracedPieces(request, outline, {0, mask.xs.data(), mask.ys.data()}), index, builder);
    });
}

} // namespace cv::dilated
