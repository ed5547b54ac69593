// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

// Memory that a thread keeps from one call to the next.

#ifndef OPENCV_DILATED_CONTOURS_SCRATCH_HPP
#define OPENCV_DILATED_CONTOURS_SCRATCH_HPP

#include <cstddef>
#include <memory>
#include <utility>

namespace cv::dilated {

//! Borrows this thread's spare T, so that repeated calls do not fault in fresh pages. A nested or concurrent borrower
//! gets a T of its own. Afterwards T is kept only if T::bytes() is at most T::KEPT_BYTES.
template <class T>
class Scratch
{
public:
    Scratch() : borrowed(shelf().spare ? std::exchange(shelf().spare, nullptr) : new T) {}
    Scratch(const Scratch&) = delete;
    Scratch& operator=(const Scratch&) = delete;

    ~Scratch()
    {
        if (shelf().isClosed || shelf().spare || borrowed->bytes() > T::KEPT_BYTES)
            return;
        static thread_local const Closer closer;
        shelf().spare = borrowed.release();
    }

    T& operator*() const { return *borrowed; }
    T* operator->() const { return borrowed.get(); }

private:
    //! It has no destructor, so that calls from other destructors and from atexit can still see that it is closed.
    struct Shelf
    {
        T* spare;
        bool isClosed;
    };

    struct Closer
    {
        ~Closer() { delete std::exchange(shelf(), {nullptr, true}).spare; }
    };

    static Shelf& shelf()
    {
        static thread_local Shelf own{};
        return own;
    }

    std::unique_ptr<T> borrowed;
};

} // namespace cv::dilated

#endif
