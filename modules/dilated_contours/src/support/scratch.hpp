// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

#ifndef OPENCV_DILATED_CONTOURS_SCRATCH_HPP
#define OPENCV_DILATED_CONTOURS_SCRATCH_HPP

#include <cstddef>
#include <memory>

namespace cv::dilated {

//! Borrows this thread's spare T, so that repeated calls do not fault in fresh pages. A nested or concurrent borrower
//! gets a T of its own. Afterwards T is kept only if T::bytes() is at most T::KEPT_BYTES.
template <class T>
class Scratch
{
public:
    Scratch() : borrowed(spare() ? std::move(spare()) : std::make_unique<T>()) {}
    Scratch(const Scratch&) = delete;
    Scratch& operator=(const Scratch&) = delete;

    ~Scratch()
    {
        if (borrowed->bytes() <= T::KEPT_BYTES)
            spare() = std::move(borrowed);
    }

    T& operator*() const { return *borrowed; }
    T* operator->() const { return borrowed.get(); }

private:
    static std::unique_ptr<T>& spare()
    {
        static thread_local std::unique_ptr<T> kept;
        return kept;
    }

    std::unique_ptr<T> borrowed;
};

} // namespace cv::dilated

#endif
