// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

#include "precomp.hpp"
#include "draw/selection.hpp"

#include <numeric>

namespace cv::dilated {
namespace {

enum Link
{
    NEXT,
    PREVIOUS,
    FIRST_CHILD,
    PARENT
};

class HierarchyWalk
{
public:
    HierarchyWalk(const Vec4i* links_, int count_, int maxLevel_) : links(links_), count(count_), maxLevel(maxLevel_) {}

    std::vector<int> fromOne(int contour)
    {
        const Vec4i& own = linksOf(contour);
        if (own[NEXT] == contour || own[PREVIOUS] == contour || own[PARENT] == contour)
            refuse(contour, "links to itself");
        pending.push_back({contour, 0});
        return descend(maxLevel);
    }

    std::vector<int> fromTop()
    {
        for (int contour = 0; contour < count; ++contour)
        {
            if (linksOf(contour)[PARENT] < 0 && links[contour][PREVIOUS] < 0)
                addSiblings(contour, -1, 0);
        }
        std::vector<int> selected = descend(INT_MAX);
        if (visited < count)
        {
            CV_Error_(Error::StsBadArg,
                      ("hierarchy is corrupt: %d of its %d entries are in a cycle or cannot be reached "
                       "from the top level. %s",
                       count - visited, count, ADVICE));
        }
        return selected;
    }

private:
    static constexpr const char* ADVICE = "Pass the hierarchy that came with these contours, or none.";

    struct Visit
    {
        int contour, level;
    };

    [[noreturn]] void refuse(int contour, const char* fault) const
    {
        const Vec4i& own = links[contour];
        CV_Error_(Error::StsBadArg, ("hierarchy is corrupt: entry %d of %d, (%d, %d, %d, %d), %s. %s", contour, count,
                                     own[0], own[1], own[2], own[3], fault, ADVICE));
    }

    const Vec4i& linksOf(int contour) const
    {
        for (const int link : links[contour].val)
        {
            if (link < -1 || link >= count)
                refuse(contour, "has an index out of range");
        }
        return links[contour];
    }

    //! Every link must be answered by one back, which rules out a cycle among siblings.
    void addSiblings(int first, int parent, int level)
    {
        for (int contour = first, previous = -1; contour >= 0; previous = std::exchange(contour, links[contour][NEXT]))
        {
            if (linksOf(contour)[PARENT] != parent || links[contour][PREVIOUS] != previous)
                refuse(contour, "does not link back to the entry that leads to it, or is in a cycle");
            pending.push_back({contour, level});
        }
    }

    std::vector<int> descend(int deepestChecked)
    {
        std::vector<int> selected;
        while (!pending.empty())
        {
            const auto [contour, level] = pending.back();
            pending.pop_back();
            if (visited++ == count)
                refuse(contour, "is in a cycle");
            if (level <= maxLevel)
                selected.push_back(contour);
            if (level < deepestChecked)
                addSiblings(links[contour][FIRST_CHILD], contour, level + 1);
        }
        return selected;
    }

    const Vec4i* const links;
    const int count, maxLevel;
    std::vector<Visit> pending;
    int visited = 0;
};

} // namespace

std::vector<int> selectContours(int count, int contourIdx, InputArray hierarchy, int maxLevel)
{
    if (count == 0)
        return {};
    if (contourIdx >= count)
    {
        CV_Error_(
            Error::StsOutOfRange,
            ("contourIdx is %d, but there are %d contours. Use a smaller index, or -1 for all.", contourIdx, count));
    }
    if (maxLevel < 0)
        CV_Error_(Error::StsOutOfRange, ("maxLevel is %d. Use 0 or more.", maxLevel));

    if (hierarchy.empty() || maxLevel == 0)
    {
        std::vector<int> selected(contourIdx < 0 ? size_t(count) : 1);
        std::iota(selected.begin(), selected.end(), std::max(contourIdx, 0));
        return selected;
    }

    Mat links = hierarchy.getMat();
    if (!links.isContinuous())
        links = links.clone();
    if (links.checkVector(4, CV_32S) != count)
    {
        CV_Error_(Error::StsBadArg, ("hierarchy has %zu elements of %s, for %d contours. Pass one CV_32SC4 for each "
                                     "contour, or none.",
                                     links.total(), typeToString(links.type()).c_str(), count));
    }
    HierarchyWalk walk(links.ptr<Vec4i>(), count, maxLevel);
    return contourIdx < 0 ? walk.fromTop() : walk.fromOne(contourIdx);
}

} // namespace cv::dilated
