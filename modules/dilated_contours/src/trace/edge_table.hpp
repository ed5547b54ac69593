// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

#ifndef OPENCV_DILATED_CONTOURS_EDGE_TABLE_HPP
#define OPENCV_DILATED_CONTOURS_EDGE_TABLE_HPP

#include "support/buffer.hpp"
#include "support/kernels.hpp"

#include <vector>

namespace cv::dilated {

//! The vertical edges of one strip. Its first and last rows are those just outside the strip, which tell where
//! contours come in and go out.
class EdgeTable
{
public:
    //! Tracing uses the indices from here on as marks.
    static constexpr int MAX_EDGES = 1 << 30;

    void reset(int firstRow);

    //! Makes room for the edges before index `end`, and for the kernels' overrun.
    Edge* reserve(std::int64_t end)
    {
        if (std::size_t(end) + Kernels::LIST_OVERRUN > storage.capacity())
            grow(end + Kernels::LIST_OVERRUN);
        return edges();
    }

    //! Closes the row whose last edge is before index `end`.
    void endRow(int end)
    {
        reserve(end + ROW_SEPARATOR_EDGES);
        storage[end] = {SEPARATOR_X, NONE};
        storage[end + 1] = {INT_MIN, NONE};
        rowBegins.push_back(end + ROW_SEPARATOR_EDGES);
    }

    Edge* edges() const { return storage.data(); }
    int rowCount() const { return int(rowBegins.size()) - 1; }
    int imageRow(int row) const { return firstImageRow + row; }
    int rowBegin(int row) const { return rowBegins[row]; }
    int rowEnd(int row) const { return rowBegins[row + 1] - ROW_SEPARATOR_EDGES; }
    int nextRowBegin() const { return rowBegins.back(); }
    int rowOf(int edge) const;

    std::size_t bytes() const { return storage.bytes() + bytesOf(rowBegins); }

private:
    void grow(std::int64_t size);

    Buffer<Edge> storage;
    std::vector<int> rowBegins;
    int firstImageRow = 0;
};

//! What a label image adds to each run of an EdgeTable; edges 2 i and 2 i + 1 are run i.
struct LabelRun
{
    Label label;
    int previousEnd; //!< the end of the previous run of this label in this row, or else a separator
};

} // namespace cv::dilated

#endif
