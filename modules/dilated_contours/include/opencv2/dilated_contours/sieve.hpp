// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

#ifndef OPENCV_DILATED_CONTOURS_SIEVE_HPP
#define OPENCV_DILATED_CONTOURS_SIEVE_HPP

#include "opencv2/core.hpp"

namespace cv {

//! @addtogroup dilated_contours
//! @{

/** @brief Gives each small piece of a label image to a neighbour, which removes specks and leaves no gap.

A piece is a connected set of pixels with one label, and 0 is a label like any other. Smallest first, a piece of fewer
than minArea pixels takes the label with which it has the longest border. Afterwards no piece is that small, unless it
has no neighbour, and no pixel of a piece that had minArea pixels or more has changed.

The result does not depend on the number of threads. Pieces on every 256th row, or fewer with a large minArea, have
their turn after the others, so a piece may join another neighbour once the image is cropped.

@param labels One channel of integers.
@param sieved Receives the labels, with the same size and type. It may be `labels`. After an error it is as it was.
@param minArea The number of pixels that a piece needs to stay. 0 and 1 change nothing.
@param connectivity 8 joins pixels that meet at a corner into one piece, and makes such pieces neighbours.
@param mask Optional, with 8 bits and the size of `labels`. Pixels where it is zero are left out: they do not change,
and are nobody's neighbours.
*/
CV_EXPORTS void sieveLabels(InputArray labels, OutputArray sieved, int64 minArea, int connectivity = 4,
                            InputArray mask = noArray());

//! @}

} // namespace cv

#endif
