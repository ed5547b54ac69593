// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

#include "precomp.hpp"
#include "trace/nest.hpp"

#include <array>
#include <numeric>

namespace cv::dilated {
namespace {

//! A stable radix sort, so the time does not depend on how many labels there are. Bytes that all share are skipped.
void sortByLabel(std::vector<int>& loops, const std::vector<Label>& labels, bool isSigned)
{
    const std::uint64_t signBit = std::uint64_t(isSigned) << 63;
    std::uint64_t varyingBits = 0;
    for (const int loop : loops)
        varyingBits |= std::uint64_t(labels[loop] ^ labels[loops[0]]);

    std::vector<int> sorted(loops.size());
    for (int shift = 0; shift < 64; shift += 8)
    {
        if ((varyingBits >> shift & UCHAR_MAX) == 0)
            continue;
        const auto digit = [&](int loop) { return (std::uint64_t(labels[loop]) ^ signBit) >> shift & UCHAR_MAX; };
        std::array<int, UCHAR_MAX + 2> begins{};
        for (const int loop : loops)
            ++begins[digit(loop) + 1];
        std::partial_sum(begins.begin(), begins.end(), begins.begin());
        for (const int loop : loops)
            sorted[begins[digit(loop)]++] = loop;
        loops.swap(sorted);
    }
}

} // namespace

void nest(Loops& all, const Request& request, std::vector<int>& order)
{
    Loop* const loops = all.loops.data();
    const int countsChildren = -int(request.options.mode != RETR_EXTERNAL);

    // Children come after their parents, and later siblings go first. So one backward pass adds up the families, and
    // finds how far each loop is from its parent.
    order.resize(size_t(all.count));
    size_t topLevel = 0;
    for (int index = all.count - 1; index >= 0; --index)
    {
        Loop& loop = loops[index];
        const bool isTopLevel = loop.parent == NONE;
        order[topLevel] = index;
        topLevel += isTopLevel;
        Loop& parent = loops[isTopLevel ? index : loop.parent];
        loop.position = parent.familySize;
        parent.familySize += loop.familySize & countsChildren & (int(isTopLevel) - 1);
    }
    order.resize(topLevel);
    if (request.labelled)
        sortByLabel(order, all.labels, request.image.kind == PixelKind::Signed);

    int placed = 0;
    for (const int index : order)
    {
        loops[index].position = placed;
        placed += loops[index].familySize;
    }
    if (size_t(placed) == topLevel)
        return;

    order.resize(size_t(placed));
    loops[all.count].position = 0;
    for (int index = 0; index < all.count; ++index)
    {
        Loop& loop = loops[index];
        loop.position += loops[loop.parent == NONE ? all.count : loop.parent].position;
        order[loop.position] = index;
    }
}

void writeHierarchy(const Loops& all, const std::vector<int>& order, Range positions, Vec4i* hierarchy)
{
    const Loop everything{0, 0, NONE, false, int(order.size()) + 1, NONE}; // the parent of the top level
    for (int position = positions.start; position < positions.end; ++position)
    {
        const Loop& loop = all.loops[order[position]];
        const Loop& parent = loop.parent == NONE ? everything : all.loops[loop.parent];
        const int after = position + loop.familySize;
        const bool hasNext = after < parent.position + parent.familySize;
        // The link to the previous sibling is written by that sibling, if there is one.
        int unused;
        (hasNext ? hierarchy[after][1] : unused) = position;
        (position == parent.position + 1 ? hierarchy[position][1] : unused) = NONE;
        hierarchy[position][0] = hasNext ? after : NONE;
        hierarchy[position][2] = loop.familySize > 1 ? position + 1 : NONE;
        hierarchy[position][3] = parent.position;
    }
}

} // namespace cv::dilated
