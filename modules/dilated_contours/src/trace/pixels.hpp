// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

// Pixels of any size, which need not be aligned.

#ifndef OPENCV_DILATED_CONTOURS_PIXELS_HPP
#define OPENCV_DILATED_CONTOURS_PIXELS_HPP

#include "trace/request.hpp"

#include <cstring>

namespace cv::dilated {

template <class Pixel>
Pixel loadPixel(const uchar* row, std::size_t x)
{
    Pixel pixel;
    std::memcpy(&pixel, row + sizeof(Pixel) * x, sizeof(Pixel));
    return pixel;
}

template <class Pixel>
void storePixel(uchar* row, std::size_t x, Pixel pixel)
{
    std::memcpy(row + sizeof(Pixel) * x, &pixel, sizeof(Pixel));
}

//! Calls `use` with a zero of the unsigned type that has so many bytes.
template <class Use>
void withUnsignedOfSize(int bytes, const Use& use)
{
    switch (bytes)
    {
    case 1:
        return use(std::uint8_t{0});
    case 2:
        return use(std::uint16_t{0});
    case 4:
        return use(std::uint32_t{0});
    default:
        return use(std::uint64_t{0});
    }
}

inline std::size_t rowBytes(const ImageView& image)
{
    return std::size_t(image.cols) * image.pixelSize;
}

//! An image of the size and type of `like` whose rows lie at `data`, one right after the other.
inline ImageView packedAt(const uchar* data, ImageView like)
{
    like.data = data;
    like.step = std::ptrdiff_t(rowBytes(like));
    return like;
}

//! An image without data stays one.
inline ImageView rowsOf(ImageView image, Range rows)
{
    if (image.data)
        image.data = image.row(rows.start);
    image.rows = rows.size();
    return image;
}

} // namespace cv::dilated

#endif
