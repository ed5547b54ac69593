// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

// What a file's header says, and imread does not pass on.

#ifndef OPENCV_DILATED_CONTOURS_FILE_TRAITS_HPP
#define OPENCV_DILATED_CONTOURS_FILE_TRAITS_HPP

#include <istream>
#include <optional>

namespace sample {

struct FileTraits
{
    bool isWhiteZero =
        false; //!< imread then inverts up to 8 bits. A fax scan does not count: it is meant as it is shown.
    bool hasPalette = false;
    int unnamedBands = 0;          //!< beyond grey or colour, and alpha
    int orientation = 1;           //!< the TIFF tag
    std::optional<double> leftOut; //!< GDAL's nodata, or the transparent grey of a PNG as imread scales it
    bool isTransparency = false;   //!< which of the two that is
};

//! Knows TIFF and PNG. Other files, and damaged ones, get the defaults.
FileTraits readTraits(std::istream& file);

} // namespace sample

#endif
