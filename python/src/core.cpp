// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

#include "numpy_arrays.hpp"

#include "api/containers.hpp"
#include "api/extract.hpp"
#include "support/tasks.hpp"

#include <nanobind/stl/array.h>
#include <nanobind/stl/optional.h>

namespace nb = nanobind;
using namespace cv::dilated;

namespace {

std::atomic<bool> mayHaveStartedThreads{false};

int numpyLabelType(const ImageView& labels)
{
    const bool isUnsigned = labels.kind == PixelKind::Unsigned;
    if (labels.pixelSize == 8)
        return isUnsigned ? NPY_UINT64 : NPY_INT64;
    return isUnsigned && labels.pixelSize == 4 ? NPY_UINT32 : NPY_INT32;
}

//! Returns (contours, starts, hierarchy, labels); the first is one array if `packed` and a tuple of them otherwise.
nb::tuple trace(nb::handle image, int mode, int method, std::array<double, 2> offset, int connectivity, int vertices,
                bool packed, bool labelled, std::optional<Label> background)
{
    const Request request{
        arrays::viewOf(image), {mode, method, {offset[0], offset[1]}, connectivity, vertices}, labelled, background};
    const bool wantsIntegers = !packed && naturalPointDepth(request.options) == CV_32S;
    cv::Mat floats, starts, hierarchy, labels;
    cv::Mat_<cv::Point> integers;
    {
        const nb::gil_scoped_release withoutGil;
        mayHaveStartedThreads = true;
        extractPacked(request, wantsIntegers ? cv::_OutputArray(integers) : cv::_OutputArray(floats), starts, hierarchy,
                      labelled ? cv::_OutputArray(labels) : cv::_OutputArray());
    }
    const cv::Mat& points = wantsIntegers ? integers : floats;
    return nb::make_tuple(packed ? arrays::share(points) : arrays::split(points, starts), arrays::share(starts),
                          arrays::share(hierarchy), arrays::share(labels, numpyLabelType(request.image)));
}

nb::tuple findContours(nb::handle image, int mode, int method, std::array<int, 2> offset)
{
    const cv::Mat pixels = arrays::matOf(image);
    std::vector<cv::Mat> contours;
    cv::Mat hierarchy;
    {
        const nb::gil_scoped_release withoutGil;
        mayHaveStartedThreads = true;
        cv::findContoursParallel(pixels, contours, hierarchy, mode, method, {offset[0], offset[1]});
    }
    nb::list shared;
    for (const cv::Mat& contour : contours)
        shared.append(arrays::share(contour));
    return nb::make_tuple(nb::tuple(shared), arrays::share(hierarchy));
}

void draw(nb::handle image, const nb::list& contours, int index, std::array<double, 4> color, int thickness,
          int lineType, nb::handle hierarchy, int maxLevel, std::array<double, 2> offset)
{
    cv::Mat pixels = arrays::matOf(image);
    const cv::Mat links = arrays::matOf(hierarchy);
    std::vector<cv::Mat> polygons;
    for (const nb::handle contour : contours)
        polygons.push_back(arrays::matOf(contour));
    const nb::gil_scoped_release withoutGil;
    cv::drawDilatedContours(pixels, polygons, index, {color[0], color[1], color[2], color[3]}, thickness, lineType,
                            links, maxLevel, {offset[0], offset[1]});
}

void translateException(const std::exception_ptr& thrown, void*)
{
    try
    {
        std::rethrow_exception(thrown);
    }
    catch (const cv::Exception& error)
    {
        PyObject* type = error.code == cv::Error::StsNoMem               ? PyExc_MemoryError
                         : error.code == cv::Error::StsUnsupportedFormat ? PyExc_TypeError
                                                                         : PyExc_ValueError;
        PyErr_SetString(type, error.err.c_str());
    }
}

} // namespace

NB_MODULE(_core, module) // NOLINT(performance-unnecessary-value-param): the macro's own signature
{
    if (_import_array() < 0)
        throw nb::python_error();
    nb::register_exception_translator(translateException);

    const nb::arg any;
    module.def("trace", trace, any, any, any, any, any, any, any, any, nb::arg().none());
    module.def("find_contours", findContours);
    module.def("draw", draw);
    module.def("get_threads", [] { return threadPoolIsLost ? 1 : cv::getNumThreads(); });
    module.def("set_threads", [](int count) {
        if (threadPoolIsLost)
            return;
        mayHaveStartedThreads = true;
        cv::setNumThreads(count);
    });
    module.def("after_fork_in_child", [] { threadPoolIsLost = mayHaveStartedThreads.load(); });
}
