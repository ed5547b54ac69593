// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

#include "precomp.hpp"
#include "trace/sort_by_label.hpp"

#include <array>
#include <numeric>

namespace cv::dilated {

// A radix sort, so the time does not depend on how many labels there are. Bytes that all labels share are skipped.
void sortByLabel(std::vector<int>& items, const std::vector<Label>& labels, bool isSigned)
{
    const std::uint64_t signBit = isSigned ? std::uint64_t(1) << 63 : 0; // flipping it puts negative labels first
    std::uint64_t varyingBits = 0;
    for (const int item : items)
        varyingBits |= std::uint64_t(labels[item] ^ labels[items[0]]);

    std::vector<int> sorted(items.size());
    for (int shift = 0; shift < 64; shift += 8)
    {
        if ((varyingBits >> shift & UCHAR_MAX) == 0)
            continue;
        const auto digit = [&](int item) { return (std::uint64_t(labels[item]) ^ signBit) >> shift & UCHAR_MAX; };
        std::array<int, UCHAR_MAX + 2> begins{};
        for (const int item : items)
            ++begins[digit(item) + 1];
        std::partial_sum(begins.begin(), begins.end(), begins.begin());
        for (const int item : items)
            sorted[begins[digit(item)]++] = item;
        items.swap(sorted);
    }
}

} // namespace cv::dilated
