// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

// Sieves an image in windows that depend only on the limit and the row number, so that threads and strips agree.

#ifndef OPENCV_DILATED_CONTOURS_RELABEL_SIEVE_HPP
#define OPENCV_DILATED_CONTOURS_RELABEL_SIEVE_HPP

#include "trace/pixels.hpp"

namespace cv::dilated {

/** Seams lie at the multiples of `spacing`. The first round sieves the windows between them, and leaves the pieces that
touch a seam alone. The second sieves a window around each seam.

    row   0        spacing      2 spacing
          |-----------|-----------|-------|      first round
                   |--+--|     |--+--|           second round: minArea rows on either side

After the first round, every small piece that has a neighbour touches a seam. It has fewer than minArea pixels, so it
lies strictly inside that seam's window, and so does whatever it grows into while it is small. The windows of one round
do not overlap, and may be done in any order. */
class Sieve
{
public:
    Sieve(std::int64_t minArea, int connectivity);

    /** Does each window that lies wholly in the given rows, and returns up to which of them the labels are final.

    @param labels Rows of an image. Those before the first seam among them must have been through the first round.
    @param mask Zero where a pixel is left out, or without data.
    @param firstRow The number of their first row in the image.
    @param isLast Whether the image ends with them.
    @param sieved Receives the rows of those windows, without gaps between rows. It may be where `labels` are. */
    int apply(const ImageView& labels, const ImageView& mask, std::int64_t firstRow, bool isLast, uchar* sieved) const;

    //! Labels that are final from row `begin` up to `end` come from these rows, as far as the image has them.
    std::pair<std::int64_t, std::int64_t> rowsNeededFor(std::int64_t begin, std::int64_t end) const;

private:
    const std::int64_t minArea, spacing;
    const int connectivity;
};

} // namespace cv::dilated

#endif
