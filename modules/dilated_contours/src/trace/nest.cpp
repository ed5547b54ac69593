// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

#include "precomp.hpp"
#include "trace/nest.hpp"
#include "trace/sort_by_label.hpp"

namespace cv::dilated {

void nest(Loops& all, const Request& request, std::vector<int>& order)
{
    Loop* const loops = all.loops.data();
    const bool keepsChildren = request.options.mode != RETR_EXTERNAL;

    // Children come after their parents, and later siblings go first. So one backward pass adds up the families, and
    // finds how far each loop is from its parent. A top-level loop stands in for its own parent and adds nothing, which
    // spares a branch that noise would mispredict.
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
        parent.familySize += int(flagIf(keepsChildren && !isTopLevel, unsigned(loop.familySize)));
    }
    order.resize(topLevel);
    if (request.labelled && request.sortsByLabel)
        sortByLabel(order, all.labels, request.image.kind == PixelKind::Signed);

    int placed = 0;
    for (const int index : order)
    {
        loops[index].position = placed;
        placed += loops[index].familySize;
    }
    if (size_t(placed) == topLevel)
        return;

    // Parents come first, so one forward pass turns the distances into positions. The spare loop is the top level's
    // parent.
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
    const Loop everything{0, 0, NONE, false, 0, int(order.size()) + 1, NONE}; // the parent of the top level
    for (int position = positions.start; position < positions.end; ++position)
    {
        const Loop& loop = all.loops[order[position]];
        const Loop& parent = loop.parent == NONE ? everything : all.loops[loop.parent];
        const int after = position + loop.familySize;
        const bool hasNext = after < parent.position + parent.familySize;
        // The link to the previous sibling is written by that sibling, if there is one.
        if (hasNext)
            hierarchy[after][1] = position;
        if (position == parent.position + 1)
            hierarchy[position][1] = NONE;
        hierarchy[position][0] = hasNext ? after : NONE;
        hierarchy[position][2] = loop.familySize > 1 ? position + 1 : NONE;
        hierarchy[position][3] = parent.position;
    }
}

} // namespace cv::dilated
