// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

// What the engine is asked for.

#ifndef OPENCV_DILATED_CONTOURS_REQUEST_HPP
#define OPENCV_DILATED_CONTOURS_REQUEST_HPP

#include "opencv2/dilated_contours.hpp"

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>

namespace cv::dilated {

enum class PixelKind
{
    Unsigned,
    Signed,
    Float
};

//! Borrowed pixels, contiguous within a row and in native byte order. Unlike a Mat of OpenCV 4, it can describe
//! 64-bit integers and rows that run backwards.
struct ImageView
{
    const uchar* data = nullptr;
    std::ptrdiff_t step = 0; //!< bytes from one row to the next
    int rows = 0;
    int cols = 0;
    int pixelSize = 1; //!< 1, 2, 4 or 8 bytes
    PixelKind kind = PixelKind::Unsigned;

    const uchar* row(int y) const { return data + y * step; }
};

struct Options
{
    int mode = RETR_TREE;
    int method = CHAIN_APPROX_NONE;
    Point2d offset;
    int connectivity = 4;
    int vertices = CONTOUR_DILATED;
};

//! Labels are widened to 64 bits by their signedness; unsigned 64-bit ones keep their bit pattern.
using Label = std::int64_t;

//! Gives the rows of an image from the top, each valid until the next call.
using RowSource = std::function<const uchar*()>;

//! Everything that the engine needs for one call.
struct Request
{
    ImageView image;
    Options options;
    bool labelled = false;             //!< trace each value on its own, rather than all non-zero pixels together
    std::optional<Label> background{}; //!< the label that is not traced
    std::optional<double> level{};     //!< of a mask: foreground is what is above it, rather than what is not zero
    int slabRows = 0;                  //!< for tests: above zero, the height of slabs, and the least of a task
    //! If set, it stands in for a mask's data, and one task traces all rows. Not for RETR_EXTERNAL.
    const RowSource* rowSource = nullptr;
    bool sortsByLabel = true; //!< the top-level contours of a label image
};

inline const char* adviceForFewerVertices(const Options& options)
{
    return options.method == CHAIN_APPROX_SIMPLE ? "Trace the image in parts."
                                                 : "Trace the image in parts, or a mask with CHAIN_APPROX_SIMPLE.";
}

inline Request levelRequest(const ImageView& image, double level, int mode, Point2d offset, int connectivity)
{
    return {image, {mode, CHAIN_APPROX_NONE, offset, connectivity}, false, {}, level};
}

//! No unsigned label equals a negative background, not even one with the same bits.
inline Request labelRequest(const ImageView& labels, const Options& options, Label background)
{
    const bool canOccur = background >= 0 || labels.kind == PixelKind::Signed;
    return {labels, options, true, canOccur ? std::optional<Label>(background) : std::nullopt};
}

} // namespace cv::dilated

#endif
