// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

#include "precomp.hpp"
#include "polygons/corner_lists.hpp"

#include <iterator>
#include <memory>

namespace cv::dilated {

CornerList CornerStore::allocate(size_t count, LoopCorner*& corners)
{
    constexpr size_t WORD = sizeof(std::uint64_t), SPAN_WORDS = (sizeof(CornerSpan) + WORD - 1) / WORD;
    constexpr size_t SMALLEST_BLOCK = 1 << 8, LARGEST_BLOCK = 1 << 13; // in words; a longer span has a block of its own
    const size_t words = SPAN_WORDS + count * (sizeof(LoopCorner) / WORD);
    if (words > size_t(endOfFree - free))
    {
        const size_t size = std::max(words, std::clamp(allBytes / WORD, SMALLEST_BLOCK, LARGEST_BLOCK));
        free = blocks.emplace_back().allocate(size);
        endOfFree = free + size;
        allBytes += size * WORD;
    }
    corners = reinterpret_cast<LoopCorner*>(free + SPAN_WORDS);
    auto* const span = new (free) CornerSpan{corners, corners + count, nullptr, false};
    free += words;
    return {span, span, count};
}

CornerList CornerStore::copy(const LoopCorner* begin, const LoopCorner* end)
{
    if (begin == end)
        return {};
    LoopCorner* corners = nullptr;
    const CornerList list = allocate(size_t(end - begin), corners);
    std::uninitialized_copy(begin, end, corners);
    return list;
}

CornerList CornerStore::copy(const CornerList& list)
{
    CornerList all;
    for (const CornerSpan* span = list.first; span;)
    {
        const CornerSpan* last = span;
        auto count = size_t(last->end - last->begin);
        for (; last->next && !last->endsLoop; count += size_t(last->end - last->begin))
            last = last->next;
        LoopCorner* corners = nullptr;
        all.append(allocate(count, corners));
        all.last->endsLoop = last->endsLoop;
        for (; span != last->next; span = span->next)
            corners = std::uninitialized_copy(span->begin, span->end, corners);
    }
    return all;
}

void CornerStore::absorb(CornerStore other)
{
    std::move(other.blocks.begin(), other.blocks.end(), std::back_inserter(blocks));
    allBytes += other.allBytes;
}

} // namespace cv::dilated
