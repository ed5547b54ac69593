// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

// Arranges that each allocation of a call can be failed, and that all happen on the calling thread in a fixed order.

#include "failing_new.hpp"

#include "opencv2/core.hpp"
#include "opencv2/core/parallel/parallel_backend.hpp"

#include <gtest/gtest.h>

#include <utility>

namespace {

//! The pixels of a Mat do not come from operator new.
class FailingMatAllocator : public cv::MatAllocator
{
public:
    cv::UMatData* allocate(int dims, const int* sizes, int type, void* data, size_t* step, cv::AccessFlag flags,
                           cv::UMatUsageFlags usage) const override
    {
        if (!data && allocationFails())
            CV_Error(cv::Error::StsNoMem, "Failed to allocate the pixels");

        // OpenCV's allocator would lose the pixels if it could not allocate their record. That fault is not ours.
        const long successesLeft = failAllocationAfter(-1);
        cv::UMatData* const record = usual.allocate(dims, sizes, type, data, step, flags, usage);
        failAllocationAfter(successesLeft);
        return record;
    }

    bool allocate(cv::UMatData* data, cv::AccessFlag flags, cv::UMatUsageFlags usage) const override
    {
        return usual.allocate(data, flags, usage);
    }

    void deallocate(cv::UMatData* data) const override { usual.deallocate(data); }

private:
    const cv::MatAllocator& usual = *cv::Mat::getStdAllocator();
};

//! The module cuts its work into tasks as if there were threads.
class PretendedThreads : public cv::parallel::ParallelForAPI
{
public:
    void parallel_for(int tasks, FN_parallel_for_body_cb_t body, void* data) override { body(0, tasks, data); }
    int getThreadNum() const override { return 0; }
    int getNumThreads() const override { return count; }
    int setNumThreads(int threads) override { return std::exchange(count, threads); }
    const char* getName() const override { return "pretended threads"; }

private:
    int count = 2;
};

} // namespace

int main(int argc, char** argv)
{
    testing::InitGoogleTest(&argc, argv);
    static FailingMatAllocator allocator;
    cv::Mat::setDefaultAllocator(&allocator);
    cv::parallel::setParallelForBackend(std::make_shared<PretendedThreads>(), false);
    cv::setNumThreads(2);
    return RUN_ALL_TESTS();
}
