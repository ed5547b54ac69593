// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

#include "precomp.hpp"
#include "trace/mask_rows.hpp"
#include "trace/link.hpp"

namespace cv::dilated {

Kernels::PackRow foregroundPacker(const Kernels& kernels, const ImageView& image)
{
    const Kernels::Packers& packers = kernels.packersFor(image.pixelSize);
    return image.kind == PixelKind::Float ? packers.nonZeroFloats : packers.nonZeroIntegers;
}

void MaskRows::bind(const Request& newRequest, const Kernels& newKernels, const Word* newPackedImage)
{
    request = &newRequest;
    kernels = &newKernels;
    packedImage = newPackedImage;
    pack = foregroundPacker(newKernels, request->image);
    wordCount = wordsPerRow(request->image.cols);
    Word* const foreground = words.allocate(1 + size_t(wordCount) + Kernels::WORD_OVERRUN) + 1;
    foreground[-1] = 0;
    std::fill_n(foreground + wordCount, Kernels::WORD_OVERRUN, 0);
}

void MaskRows::addRow(EdgeTable& table)
{
    const ImageView& image = request->image;
    const int row = table.rowCount(), y = table.imageRow(row);
    int end = table.nextRowBegin();
    if (y >= 0 && y < image.rows)
    {
        Word* const foreground = words.data() + 1;
        if (packedImage)
            std::copy_n(packedImage + size_t(y) * wordCount, wordCount, foreground);
        else
            pack(image.row(y), image.cols, foreground);
        for (int word = 0; word < wordCount; word += Kernels::LISTED_WORDS)
        {
            const int count = std::min(wordCount - word, Kernels::LISTED_WORDS);
            Edge* const edges = table.reserve(end + count * WORD_BITS);
            end = int(kernels->listEdges(foreground + word, count, word * WORD_BITS, edges + end) - edges);
        }
    }
    table.endRow(end);
    if (row > 0)
        linkRows(table, row - 1, request->options.connectivity == 8);
}

} // namespace cv::dilated
