// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

// From pixels to pixels: the sieve and several levels.

#include "numpy_arrays.hpp"

#include "api/relabeler.hpp"
#include "api/sieve_labels.hpp"

#include <nanobind/stl/pair.h>

namespace extension {
namespace {

nb::object sieveLabels(nb::handle given, nb::handle givenMask, std::int64_t minArea, int connectivity)
{
    const ImageView labels = arrays::viewOf(given), mask = arrays::viewOfMask(givenMask);
    checkSieveArguments(labels, mask, minArea, connectivity);
    nb::object sieved = arrays::allocate(PyArray_TYPE(arrays::asArray(given)), {labels.rows, labels.cols});
    uchar* const pixels = arrays::dataOf<uchar>(sieved);
    withoutGil([&] { Sieve(minArea, connectivity).apply(labels, mask, 0, true, pixels); });
    return sieved;
}

//! Of an image without gaps between its rows.
nb::object copyOf(const ImageView& image, int type)
{
    nb::object array = arrays::allocate(type, {image.rows, image.cols});
    std::copy_n(image.data, rowBytes(image) * image.rows, arrays::dataOf<uchar>(array));
    return array;
}

int numpyTypeOf(const ImageView& labels)
{
    constexpr int TYPES[][4] = {{NPY_UINT8, NPY_UINT16, NPY_UINT32, NPY_UINT64},
                                {NPY_INT8, NPY_INT16, NPY_INT32, NPY_INT64}};
    return TYPES[labels.kind == PixelKind::Signed][lowestBit(Word(labels.pixelSize))];
}

//! The options have levels or a sieve. Only one thread at a time may use a Relabeler.
nb::tuple addRows(Relabeler& relabeler, nb::handle values, nb::handle mask, bool isLast)
{
    const MaskedImage strip = arrays::viewsOf(values, mask);
    relabeler.check(strip);
    MaskedImage rows;
    withoutGil([&] { rows = relabeler.add(strip, isLast); });
    return nb::make_tuple(copyOf(rows.values, rows.isBinary ? NPY_BOOL : numpyTypeOf(rows.values)),
                          rows.mask.data ? copyOf(rows.mask, NPY_UINT8) : nb::none());
}

} // namespace

void defineRelabeling(nb::module_& module)
{
    using namespace nb::literals;
    module.def("sieve_labels", sieveLabels, "labels"_a, "mask"_a.none(), "min_area"_a, "connectivity"_a);
    module.def("rows_for_sieve", [](std::int64_t minArea, std::int64_t begin, std::int64_t end) {
        return Sieve(minArea, 4).rowsNeededFor(begin, end);
    });
    nb::class_<Relabeler>(module, "Relabeler")
        .def(nb::init<const cv::PolygonizeParams&, std::int64_t>())
        .def("add", addRows, "values"_a, "mask"_a.none(), "is_last"_a);
}

} // namespace extension
