// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

#ifndef OPENCV_DILATED_CONTOURS_MASK_ROWS_HPP
#define OPENCV_DILATED_CONTOURS_MASK_ROWS_HPP

#include "trace/edge_table.hpp"
#include "support/kernels.hpp"

namespace cv::dilated {

//! The kernel that turns a row of `image` into foreground bits.
Kernels::PackRow foregroundPacker(const Kernels& kernels, const ImageView& image);

//! Scans and links the rows of a mask.
class MaskRows
{
public:
    //! `packedImage`, unless null, stands in for the pixels, with wordsPerRow words for each row.
    void bind(const Request& request, const Kernels& kernels, const Word* packedImage);

    //! Adds the table's next row and links it to the one before.
    void addRow(EdgeTable& table);

    const LabelRun* labelRuns() const { return nullptr; }
    std::size_t bytes() const { return words.bytes(); }

private:
    const Request* request = nullptr;
    const Kernels* kernels = nullptr;
    const Word* packedImage = nullptr;
    Kernels::PackRow pack = nullptr;
    int wordCount = 0;
    Buffer<Word> words; // one row's foreground, with the margins that Kernels::listEdges reads
};

} // namespace cv::dilated

#endif
