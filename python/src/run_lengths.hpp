// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

// COCO's run-length masks: column by column, the lengths of background and foreground in turn.

#ifndef OPENCV_DILATED_CONTOURS_RUN_LENGTHS_HPP
#define OPENCV_DILATED_CONTOURS_RUN_LENGTHS_HPP

#include "polygons/crossings.hpp"

#include <string>
#include <string_view>

namespace extension {

using namespace cv::dilated;

using RunLengths = std::vector<std::int64_t>;

//! Throws if the text is corrupt.
RunLengths parseRunLengths(std::string_view text);

std::string formatRunLengths(const RunLengths& runs);

//! Of the pixels whose centres are inside the rings.
RunLengths runLengthsOf(const Rings& rings, std::int64_t rows, std::int64_t cols);

/** A mask without the rows and columns that only repeat the one before. It has the same corners in the same order.

Its rows are made one at a time, so that memory follows the number of runs and not the area.
*/
class SqueezedMask
{
public:
    //! Throws unless the runs cover exactly `size`.
    SqueezedMask(const RunLengths& runs, cv::Size size);

    int cols() const { return xs.empty() ? 0 : int(xs.size()) - 1; }
    int rows() const { return ys.empty() ? 0 : int(ys.size()) - 1; }

    //! Gives the rows from the top. Each is valid until the next call.
    const uchar* nextRow();

    std::vector<int> xs, ys; //!< where each of its lines between columns and rows lies in the whole mask

private:
    //! Columns in which row `y` is the opposite of the row above.
    struct Flip
    {
        int y;
        cv::Range columns;
    };

    std::vector<Flip> flips; // those that are still to come, with the next one last
    std::vector<uchar> row;
    int nextY = 0;
};

} // namespace extension

#endif
