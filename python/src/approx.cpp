// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

// approxContours.

#include "numpy_arrays.hpp"

#include <cstring>

namespace extension {
namespace {

//! Takes contiguous arrays of shape (N, 1, 2). As in cv2, each result owns its memory.
nb::object approxContours(const nb::list& given, double epsilon)
{
    std::vector<cv::Mat> contours;
    contours.reserve(given.size());
    for (const nb::handle contour : given)
        contours.push_back(arrays::matOf(contour));
    withoutGil([&] { cv::approxContours(contours, contours, epsilon); });
    return arrays::makeTuple(int(contours.size()), [&](int index) {
        const cv::Mat& points = contours[index];
        nb::object array = arrays::allocate(PyArray_TYPE(arrays::asArray(given[index])), {points.rows, 1, 2});
        if (!points.empty())
            std::memcpy(arrays::dataOf<void>(array), points.data, points.rows * points.elemSize());
        return array;
    });
}

} // namespace

void defineApprox(nb::module_& module)
{
    module.def("approx_contours", approxContours);
}

} // namespace extension
