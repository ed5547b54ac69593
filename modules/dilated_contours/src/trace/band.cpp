// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

#include "precomp.hpp"
#include "trace/band.hpp"
#include "trace/label_rows.hpp"
#include "trace/mask_rows.hpp"
#include "support/scratch.hpp"
#include "trace/trace.hpp"

namespace cv::dilated {
namespace {

struct Workspace
{
    static constexpr size_t KEPT_BYTES = 8 << 20;

    EdgeTable table;
    MaskRows maskRows;
    LabelRows labelRows;

    size_t bytes() const { return table.bytes() + maskRows.bytes() + labelRows.bytes(); }
};

//! A strip is traced while its edges are still in cache, but every seam costs two extra rows and serial stitching.
bool isStripFull(int rows, int edges, int forcedRows)
{
    constexpr int FEW_SEAMS_ROWS = 128, IN_CACHE_EDGES = 1 << 14;
    constexpr int FEWEST_ROWS = 16, KEPT_EDGES = 1 << 19; // stays under Workspace::KEPT_BYTES
    if (forcedRows > 0)
        return rows >= forcedRows;
    return (rows >= FEW_SEAMS_ROWS && edges >= IN_CACHE_EDGES) || (rows >= FEWEST_ROWS && edges >= KEPT_EDGES) ||
           edges >= EdgeTable::MAX_EDGES / 4;
}

Rect tracedBounds(const EdgeTable& table)
{
    // The separators around an empty row leave both extremes as they are.
    int left = INT_MAX, right = INT_MIN, top = INT_MAX, bottom = INT_MIN;
    for (int row = 1; row < table.rowCount() - 1; ++row)
    {
        const int begin = table.rowBegin(row), end = table.rowEnd(row);
        left = std::min(left, table.edges()[begin].x);
        right = std::max(right, table.edges()[end - 1].x);
        top = begin < end ? std::min(top, row) : top;
        bottom = begin < end ? row : bottom;
    }
    return left < right ? Rect(left, table.imageRow(top), right - left, bottom - top + 1) : Rect();
}

template <class Rows>
void traceStrips(const BandJob& job, Range range, Rows& rows, EdgeTable& table, Band& band)
{
    band.stripCount = 0;
    band.bounds = Rect();
    for (int y = range.start; y < range.end;)
    {
        table.reset(y - 1);
        rows.addRow(table);
        do
        {
            rows.addRow(table);
            ++y;
        } while (y < range.end && !isStripFull(table.rowCount() - 1, table.nextRowBegin(), job.request.stripRows));
        rows.addRow(table);

        band.bounds |= tracedBounds(table);
        if (band.stripCount == band.strips.size())
            band.strips.emplace_back();
        traceStrip(table, rows.labelRuns(), job.rules, band.strips[band.stripCount++]);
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

void traceBand(const BandJob& job, Range rows, Band& band)
{
    const Scratch<Workspace> workspace;
    if (job.request.labelled)
    {
        workspace->labelRows.bind(job.request, job.kernels);
        traceStrips(job, rows, workspace->labelRows, workspace->table, band);
    }
    else
    {
        workspace->maskRows.bind(job.request, job.kernels, job.packedImage);
        traceStrips(job, rows, workspace->maskRows, workspace->table, band);
    }
}

} // namespace cv::dilated
