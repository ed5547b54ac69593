// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

// A target for libFuzzer: the headers of TIFF and PNG, as the C++ sample reads them.

#include "file_traits.hpp"

#include <cstdint>
#include <sstream>

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size)
{
    std::istringstream file(std::string(data, data + size));
    sample::readTraits(file);
    return 0;
}
