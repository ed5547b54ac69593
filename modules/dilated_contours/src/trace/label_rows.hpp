// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

#ifndef OPENCV_DILATED_CONTOURS_LABEL_ROWS_HPP
#define OPENCV_DILATED_CONTOURS_LABEL_ROWS_HPP

#include "trace/edge_table.hpp"
#include "support/kernels.hpp"

namespace cv::dilated {

//! Scans and links the rows of a label image. Its members do what those of MaskRows do.
class LabelRows
{
public:
    void bind(const Request& request, const Kernels& kernels);
    void addRow(EdgeTable& table);

    const LabelRun* labelRuns() const { return runs.data(); }
    std::size_t bytes() const { return changes.bytes() + runs.bytes() + bytesOf(latestRuns); }

private:
    template <class Pixel>
    int listRuns(EdgeTable& table, const uchar* pixels);
    int listRuns(EdgeTable& table, int y);
    void findPreviousRuns(int begin, int end);
    void link(EdgeTable& table, int upperRow);

    const Request* request = nullptr;
    Kernels::PackRow packChanges = nullptr;
    Buffer<Word> changes;
    Buffer<LabelRun> runs;
    std::vector<int> latestRuns; // open addressing by label; runs of earlier rows count as empty slots
};

} // namespace cv::dilated

#endif
