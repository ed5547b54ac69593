// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

#include "precomp.hpp"
#include "trace/band.hpp"
#include "support/scratch.hpp"
#include "trace/label_graph.hpp"
#include "trace/mask_graph.hpp"
#include "trace/walk.hpp"

namespace cv::dilated {
namespace {

template <class Graph>
struct Workspace
{
    static constexpr size_t KEPT_BYTES = 4 << 20;

    Graph graph;

    size_t bytes() const { return graph.bytes(); }
};

//! A strip is walked while its corners are still in cache, but each line that crosses a seam costs serial stitching.
template <class Graph>
bool isStripFull(const Graph& graph, int rows, const Request& request)
{
    constexpr int IN_CACHE_CORNERS = 1 << 14, CORNERS_PER_SEAM_LINE = 32, MOST_CORNERS = 1 << 24;
    if (request.stripRows > 0)
        return rows >= request.stripRows;
    // The graph of a small, dense image would take more memory than its result.
    const std::int64_t least = std::clamp<std::int64_t>(std::int64_t(request.image.rows) * request.image.cols / 3,
                                                        IN_CACHE_CORNERS / 16, IN_CACHE_CORNERS);
    const std::int64_t wanted = std::int64_t(CORNERS_PER_SEAM_LINE) * graph.topLines();
    return graph.cornerCount() >= std::clamp<std::int64_t>(wanted, least, MOST_CORNERS);
}

template <class Graph>
void traceStrips(const BandJob& job, Band& band)
{
    const Scratch<Workspace<Graph>> workspace;
    Graph& graph = workspace->graph;
    graph.bind(job);
    band.stripCount = 0;
    const int forcedRows = job.request.stripRows;
    for (int y = job.rows.start; y < job.rows.end;)
    {
        const int top = y;
        graph.beginStrip();
        do
            y += graph.addRows(y, forcedRows > 0 ? 1 : job.rows.end - y);
        while (y < job.rows.end && !isStripFull(graph, y - top, job.request));
        graph.endStrip();

        if (band.stripCount == band.strips.size())
            band.strips.emplace_back();
        walkStrip(graph, job.detail, band.strips[band.stripCount++]);
    }
}

} // namespace

size_t Band::bytes() const
{
    size_t total = bytesOf(strips);
    for (const Strip& strip : strips)
        total += strip.bytes();
    return total;
}

void traceBand(const BandJob& job, Band& band)
{
    if (job.request.labelled)
        traceStrips<LabelGraph>(job, band);
    else
        traceStrips<MaskGraph>(job, band);
}

} // namespace cv::dilated
