// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

// Fills the holes of a dense mask before it is traced.

#ifndef OPENCV_DILATED_CONTOURS_FILL_HOLES_HPP
#define OPENCV_DILATED_CONTOURS_FILL_HOLES_HPP

#include "support/buffer.hpp"
#include "trace/foreground.hpp"

namespace cv::dilated {

//! Spares RETR_EXTERNAL the contours that it would not return, by filling the holes of a dense mask beforehand.
class HoleFiller
{
public:
    //! Returns the mask with wordsPerRow words for each row, in which holes may be filled, or null if the mask is too
    //! sparse to be worth it. The outermost contours are the same either way.
    const Word* fill(const Request& request, const Foreground& rule);

    std::size_t bytes() const { return mask.bytes() + unreached.bytes() + seeds.bytes(); }

private:
    struct Seed
    {
        std::size_t word;
        Word bits;
    };

    bool floodOutside(std::size_t stride, bool diagonal, std::size_t visits);

    Buffer<Word> mask;
    Buffer<Word> unreached; // the background that the flood has not reached, with a margin
    Buffer<Seed> seeds;
};

} // namespace cv::dilated

#endif
