// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

// Arrays that are never zeroed.

#ifndef OPENCV_DILATED_CONTOURS_BUFFER_HPP
#define OPENCV_DILATED_CONTOURS_BUFFER_HPP

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <type_traits>
#include <utility>
#include <vector>

namespace cv::dilated {

//! Storage that only grows and, unlike std::vector, is never zeroed.
template <class T>
class Buffer
{
    static_assert(std::is_trivial_v<T>);

public:
    Buffer() = default;
    Buffer(Buffer&& other) noexcept { *this = std::move(other); }

    //! Leaves `other` empty, and usable.
    Buffer& operator=(Buffer&& other) noexcept
    {
        items = std::move(other.items);
        allocated = std::exchange(other.allocated, 0);
        return *this;
    }

    //! Makes room for `count` items; the old ones may be lost.
    T* allocate(std::size_t count)
    {
        if (count > allocated)
        {
            items.reset();
            allocated = 0;
            items.reset(new T[count]);
            allocated = count;
        }
        return data();
    }

    //! Makes room for `count` items and keeps the old ones. Spare room never takes it beyond `most`.
    T* grow(std::size_t count, std::size_t most = SIZE_MAX)
    {
        if (count > allocated)
        {
            Buffer larger;
            std::copy_n(data(), allocated, larger.allocate(std::clamp(allocated + allocated / 2, count, most)));
            *this = std::move(larger);
        }
        return data();
    }

    T* data() const { return items.get(); }
    T& operator[](std::size_t index) const { return items[index]; }
    std::size_t bytes() const { return allocated * sizeof(T); } // NOLINT(bugprone-sizeof-expression)
    std::size_t capacity() const { return allocated; }

private:
    std::unique_ptr<T[]> items;
    std::size_t allocated = 0;
};

template <class T>
std::size_t bytesOf(const std::vector<T>& items)
{
    return items.capacity() * sizeof(T); // NOLINT(bugprone-sizeof-expression): T may be a pointer
}

} // namespace cv::dilated

#endif
