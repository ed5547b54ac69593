// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

// The functions that have the names and shapes of cv2.

#include "numpy_arrays.hpp"

#include <nanobind/stl/array.h>
#include <nanobind/stl/optional.h>

namespace extension {
namespace {

int numpyLabelType(const ImageView& labels)
{
    const bool isUnsigned = labels.kind == PixelKind::Unsigned;
    if (labels.pixelSize == 8)
        return isUnsigned ? NPY_UINT64 : NPY_INT64;
    return isUnsigned && labels.pixelSize == 4 ? NPY_UINT32 : NPY_INT32;
}

//! Returns (contours, starts, hierarchy, labels); the first is one array if `packed` and a tuple of them otherwise.
nb::tuple trace(nb::handle image, int mode, int method, std::array<double, 2> offset, int connectivity, int vertices,
                bool packed, bool labelled, std::optional<Label> background, std::optional<double> level)
{
    const Request request{arrays::viewOf(image),
                          {mode, method, {offset[0], offset[1]}, connectivity, vertices},
                          labelled,
                          background,
                          level};
    const bool wantsIntegers = !packed && naturalPointDepth(request.options) == CV_32S;
    cv::Mat floats, starts, hierarchy, labels;
    cv::Mat_<cv::Point> integers;
    withoutGil([&] {
        extractPacked(request, wantsIntegers ? cv::_OutputArray(integers) : cv::_OutputArray(floats), starts, hierarchy,
                      labelled ? cv::_OutputArray(labels) : cv::_OutputArray());
    });
    const cv::Mat& points = wantsIntegers ? integers : floats;
    return nb::make_tuple(packed ? arrays::share(points) : arrays::split(points, starts), arrays::share(starts),
                          arrays::share(hierarchy), arrays::share(labels, numpyLabelType(request.image)));
}

//! The value of a plain int that is far from overflowing in a sum with a coordinate.
std::optional<int> modestInteger(PyObject* object)
{
    int overflow = 1;
    const long value = PyLong_CheckExact(object) ? PyLong_AsLongAndOverflow(object, &overflow) : 0;
    return !overflow && value > -INT_MAX / 2 && value < INT_MAX / 2 ? std::optional(int(value)) : std::nullopt;
}

std::optional<Request> plainFindContoursRequest(nb::handle image, nb::handle mode, nb::handle method, nb::handle offset)
{
    if (!PyArray_CheckExact(image.ptr()) || !PyTuple_CheckExact(offset.ptr()) || PyTuple_Size(offset.ptr()) != 2)
        return std::nullopt;
    PyArrayObject* array = arrays::asArray(image);
    const int retrieval = modestInteger(mode.ptr()).value_or(-1),
              approximation = modestInteger(method.ptr()).value_or(-1);
    const auto x = modestInteger(PyTuple_GetItem(offset.ptr(), 0)), y = modestInteger(PyTuple_GetItem(offset.ptr(), 1));
    if ((PyArray_TYPE(array) != NPY_UINT8 && !PyArray_ISBOOL(array)) || !arrays::isViewable(array) ||
        std::max(PyArray_DIM(array, 0), PyArray_DIM(array, 1)) >= INT_MAX / 2 || !x || !y ||
        retrieval < cv::RETR_EXTERNAL || retrieval > cv::RETR_TREE ||
        (approximation != cv::CHAIN_APPROX_NONE && approximation != cv::CHAIN_APPROX_SIMPLE))
        return std::nullopt;
    return Request{arrays::viewOf(image), {retrieval, approximation, cv::Point(*x, *y), 8, cv::CONTOUR_CENTERS}};
}

//! Returns None unless the arguments are plain ones for the engine. Checking that in Python would take longer than
//! tracing a small mask. As in cv2, each contour owns its memory.
nb::object findContoursOnEngine(nb::handle image, nb::handle mode, nb::handle method, nb::handle offset)
{
    const std::optional<Request> request = plainFindContoursRequest(image, mode, method, offset);
    if (!request)
        return nb::none();
    constexpr std::int64_t PIXELS_WORTH_THE_GIL = 1 << 12;
    const auto run = [isSmall = std::int64_t(request->image.rows) * request->image.cols <
                                PIXELS_WORTH_THE_GIL](const auto& work) { isSmall ? work() : withoutGil(work); };

    std::optional<Emitter> emitter;
    run([&] { emitter.emplace(*request, CV_32S); });
    const int count = emitter->size();
    if (count == 0)
        return nb::make_tuple(nb::tuple(), nb::none());
    const nb::object contours = arrays::makeTuple(count, [&](int contour) {
        return arrays::allocate(NPY_INT32, {emitter->vertexCount(contour), 1, 2});
    });
    const nb::object hierarchy = arrays::allocate(NPY_INT32, {1, count, 4});
    run([&] {
        emitter->emit([&](int contour, int) { return arrays::dataOf<void>(PyTuple_GetItem(contours.ptr(), contour)); });
        emitter->contours().writeHierarchy(arrays::dataOf<cv::Vec4i>(hierarchy));
    });
    return nb::make_tuple(contours, hierarchy);
}

nb::tuple findContoursInOpenCV(nb::handle image, int mode, int method, std::array<int, 2> offset)
{
    const cv::Mat pixels = arrays::matOf(image);
    std::vector<cv::Mat> contours;
    cv::Mat hierarchy;
    withoutGil([&] { cv::findContours(pixels, contours, hierarchy, mode, method, {offset[0], offset[1]}); });
    return nb::make_tuple(arrays::makeTuple(int(contours.size()), [&](int i) { return arrays::share(contours[i]); }),
                          arrays::share(hierarchy));
}

} // namespace

void defineContours(nb::module_& module)
{
    const nb::arg any;
    module.def("trace", trace, any, any, any, any, any, any, any, any, nb::arg().none(), nb::arg().none());
    module.def("find_contours_on_engine", findContoursOnEngine, nb::arg().none(), nb::arg().none(), nb::arg().none(),
               nb::arg().none());
    module.def("find_contours_in_opencv", findContoursInOpenCV);
}

} // namespace extension
