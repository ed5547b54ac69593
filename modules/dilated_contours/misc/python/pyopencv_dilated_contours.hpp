// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

#ifndef OPENCV_DILATED_CONTOURS_PYOPENCV_DILATED_CONTOURS_HPP
#define OPENCV_DILATED_CONTOURS_PYOPENCV_DILATED_CONTOURS_HPP

#include "python_dilated_contours.hpp"

#include <algorithm>
#include <cmath>

// cv2's own conversion refuses bool in OpenCV 4, ignores the byte order and the mask of a masked array, and cuts 64-bit
// integers to 32 without a word.

namespace pyopencv_dilated {

//! A NumPy array, which each step replaces. It holds the GIL, which the generated wrapper has released.
class Array
{
public:
    //! Drops leading axes of length one, and sets the mask aside.
    explicit Array(void* given) : values(PyObject_CallMethod(static_cast<PyObject*>(given), "view", nullptr))
    {
        check(values);
        while (PyArray_NDIM(array()) > 2 && PyArray_DIM(array(), 0) == 1 &&
               (PyArray_NDIM(array()) > 3 || PyArray_DIM(array(), 2) != 1))
            replace(values, PySequence_GetItem(values, 0));
        if (!PyArray_CheckExact(values) && PyObject_HasAttrString(values, "filled"))
        {
            PySafeObject module(check(PyImport_ImportModule("numpy.ma")));
            replace(masked, PyObject_CallMethod(module, "getmaskarray", "O", values));
            replace(values, PyObject_CallMethod(values, "filled", "i", 0));
        }
    }

    Array(const Array&) = delete;
    Array& operator=(const Array&) = delete;

    ~Array()
    {
        Py_XDECREF(values);
        Py_XDECREF(masked);
    }

    PyArrayObject* array() const { return reinterpret_cast<PyArrayObject*>(values); }

    //! Whether cv2 makes a Mat with the same values from it, in every release.
    bool convertsExactly() const
    {
        const npy_intp widest = PyArray_ISFLOAT(array()) ? 8 : PyArray_ISSIGNED(array()) ? 4 : 2;
        return PyArray_ISNOTSWAPPED(array()) && PyArray_ITEMSIZE(array()) <= widest;
    }

    void convert(const char* dtype) { replace(values, PyObject_CallMethod(values, "astype", "s", dtype)); }

    //! Throws `refusal` if a value changes.
    void convertExactly(const char* dtype, const char* refusal)
    {
        PySafeObject converted(check(PyObject_CallMethod(values, "astype", "s", dtype)));
        PySafeObject restored(check(PyObject_CallMethod(converted, "astype", "O", PyArray_DESCR(array()))));
        // The first comparison may itself round, and the way back may wrap. NaN equals nothing, but is kept.
        PySafeObject isNumber(check(PyObject_RichCompare(values, values, Py_EQ)));
        for (PyObject* other : {static_cast<PyObject*>(converted), static_cast<PyObject*>(restored)})
        {
            PySafeObject isKept(check(PyObject_RichCompare(values, other, Py_EQ)));
            PySafeObject isRight(check(PyObject_RichCompare(isKept, isNumber, Py_EQ)));
            if (!PyObject_IsTrue(PySafeObject(check(PyObject_CallMethod(isRight, "all", nullptr)))))
                CV_Error(cv::Error::StsOutOfRange, refusal);
        }
        replace(values, converted.release());
    }

    //! Masked pixels are 0, and bool is its bytes.
    cv::Mat pixels() const { return toMat(values); }

    //! Empty unless it is a masked array.
    cv::Mat maskedPixels() const { return masked ? toMat(masked) : cv::Mat(); }

private:
    static PyObject* check(PyObject* result)
    {
        if (!result)
        {
            PyErr_Clear();
            CV_Error(cv::Error::StsNoMem, "NumPy could not convert the image. Trace it in parts.");
        }
        return result;
    }

    static void replace(PyObject*& held, PyObject* result)
    {
        check(result);
        Py_XDECREF(held);
        held = result;
    }

    static cv::Mat toMat(PyObject* given)
    {
        const bool isBool = PyArray_ISBOOL(reinterpret_cast<PyArrayObject*>(given));
        PySafeObject numbers(check(PyObject_CallMethod(given, "view", isBool ? "s" : nullptr, "uint8")));
        cv::Mat pixels;
        if (!pyopencv_to(numbers, pixels, ArgInfo("image", 0)))
        {
            PyErr_Clear();
            CV_Error(cv::Error::StsUnsupportedFormat, "image has a dtype or shape that cv2 does not take.");
        }
        return pixels;
    }

    PyEnsureGIL gil;
    PyObject* values;
    PyObject* masked = nullptr;
};

} // namespace pyopencv_dilated

inline cv::Mat NumPyArrayNumeric::asMask() const
{
    if (!array)
        return other;
    pyopencv_dilated::Array image(array);
    if (!image.convertsExactly())
        image.convert("bool");
    return image.pixels();
}

inline NumPyArrayNumeric::Labels NumPyArrayNumeric::asLabels(double background) const
{
    if (!array)
        return {other, chooseBackground(background, other)};
    pyopencv_dilated::Array labels(array);
    const cv::Mat masked = labels.maskedPixels();
    const bool needsConverting = !labels.convertsExactly() || !masked.empty() || PyArray_ISBOOL(labels.array());
    if (PyArray_ISFLOAT(labels.array())) // refused further on
        return {labels.pixels(), 0};
    if (needsConverting)
    {
        labels.convertExactly("int32",
                              "labels has values beyond int32, which cv2 cannot pass on. Renumber them with "
                              "numpy.unique(labels, return_inverse=True), or use the dilated_contours package.");
    }
    cv::Mat pixels = labels.pixels();
    const int untraced = chooseBackground(background, pixels);
    if (!masked.empty() && pixels.channels() == 1)
        pixels.setTo(untraced, masked); // in the converted copy
    return {pixels, untraced};
}

inline cv::Mat NumPyArrayNumeric::asValues() const
{
    if (!array)
        return other;
    pyopencv_dilated::Array image(array);
    const cv::Mat masked = image.maskedPixels();
    if (PyArray_ISBOOL(image.array()) && masked.empty())
        image.convert("uint8");
    else if (PyArray_ISFLOAT(image.array()) && PyArray_ITEMSIZE(image.array()) <= 8 &&
             (!image.convertsExactly() || !masked.empty()))
        image.convert("float64");
    else if (!image.convertsExactly() || !masked.empty())
        image.convertExactly("float64", "image has values that float64 cannot hold. Use the dilated_contours package.");
    cv::Mat pixels = image.pixels();
    if (!masked.empty() && pixels.channels() == 1)
        pixels.setTo(std::nan(""), masked); // in the converted copy
    return pixels;
}

inline cv::Mat NumPyArrayNumeric::asForFindContours() const
{
    return array ? pyopencv_dilated::Array(array).pixels() : other;
}

inline int NumPyArrayNumeric::chooseBackground(double background, cv::InputArray labels)
{
    if (std::isfinite(background) && background != std::floor(background))
        CV_Error_(cv::Error::StsBadArg, ("background is %g, but must be a whole number.", background));
    if (background >= INT_MIN && background <= INT_MAX)
        return int(background);
    int unused = INT_MIN;
    if (labels.type() == CV_32SC1 && labels.dims() == 2)
    {
        const cv::Mat_<int> values = labels.getMat();
        while (std::find(values.begin(), values.end(), unused) != values.end())
            unused = int(unsigned(unused) + 2654435761U); // a step that no regular numbering follows
    }
    return unused;
}

inline cv::Mat NumPyArrayNumeric::newOutput()
{
    cv::Mat output;
    pyopencv_to(Py_None, output, ArgInfo("output", 0)); // sets only the allocator, whose name differs between releases
    return output;
}

template <>
bool pyopencv_to(PyObject* object, NumPyArrayNumeric& image, const ArgInfo& info)
{
    PyArrayObject* array = object && PyArray_Check(object) ? reinterpret_cast<PyArrayObject*>(object) : nullptr;
    if (!array || !PyArray_ISNUMBER(array) || PyArray_ISCOMPLEX(array) || PyArray_NDIM(array) == 0)
        return pyopencv_to(object, image.other, info);
    image.array = object;
    return true;
}

#endif
