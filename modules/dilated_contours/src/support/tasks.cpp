// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

// OpenCV keeps its pool in a static that it makes on first use, so it is freed before older statics and atexit handlers
// have had their turn. Two signs tell of the exit in time.

#include "precomp.hpp"
#include "support/tasks.hpp"

namespace cv::dilated {
namespace {

struct SetWhenDestroyed
{
    std::atomic<bool>& flag;
    ~SetWhenDestroyed() { flag = true; }
};

thread_local std::atomic<bool> threadIsEnding{false};

bool watchThisThread()
{
    static thread_local const SetWhenDestroyed watch{threadIsEnding};
    return true;
}

// exit() destroys its thread's locals before any static, so this serves even if the module's first call is a late one.
// Asking OpenCV at load time instead would settle its backend before the program could choose.
[[maybe_unused]] const bool loadingThreadIsWatched = watchThisThread();

} // namespace

int usableThreads()
{
    if (threadPoolIsLost || threadIsEnding)
        return 1;
    const int threads = getNumThreads();
    // Made after the pool and so destroyed before it, whichever thread calls exit().
    static const SetWhenDestroyed watch{threadPoolIsLost};
    return std::max(threads, 1);
}

} // namespace cv::dilated
