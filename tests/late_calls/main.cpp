// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

// Calls the module while threads and the process end, when its scratch memory and OpenCV's thread pool may be gone.

#include "opencv2/dilated_contours.hpp"

#if __has_include("opencv2/core/parallel/parallel_backend.hpp")
#include "opencv2/core/parallel/parallel_backend.hpp"
#define HAVE_PARALLEL_BACKENDS
#endif

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <string>
#include <thread>

namespace {

void require(bool condition, const char* failure)
{
    if (condition)
        return;
    std::fprintf(stderr, "%s\n", failure);
    std::_Exit(1);
}

#ifdef HAVE_PARALLEL_BACKENDS
//! Outlives its release, so that any later use fails. A use of OpenCV's own freed pool seldom crashes.
struct WatchedPool : cv::parallel::ParallelForAPI
{
    bool isReleased = false;

    int getNumThreads() const override
    {
        require(!isReleased, "The thread pool was used after OpenCV released it.");
        return 2;
    }
    void parallel_for(int tasks, FN_parallel_for_body_cb_t body, void* data) override { body(0, tasks, data); }
    int getThreadNum() const override { return 0; }
    int setNumThreads(int) override { return 2; }
    const char* getName() const override { return "watched"; }
};

void watchThePool()
{
    static auto* const pool = new WatchedPool;
    cv::parallel::setParallelForBackend({pool, [](WatchedPool* released) { released->isReleased = true; }});
}
#else
void watchThePool() {}
#endif

void trace(const char* when)
{
    cv::Mat mask = cv::Mat::zeros(1200, 1200, CV_8U), labels, filled = cv::Mat::zeros(mask.size(), CV_8U);
    cv::circle(mask, {600, 600}, 550, 1, 20);
    std::vector<std::vector<cv::Point2f>> contours, labelled, levelled;
    std::vector<std::vector<cv::Point>> centres;
    cv::PolygonSet polygons;
    cv::dilatedContours(mask, contours);
    cv::dilatedLabelContours(mask, labelled, cv::noArray(), labels);
    cv::dilatedIsoContours(mask, 0.5, levelled);
    cv::findContoursParallel(mask, centres, cv::RETR_TREE, cv::CHAIN_APPROX_NONE);
    cv::drawDilatedContours(filled, contours, -1, 1, cv::FILLED);
    cv::polygonize(mask, polygons);
    require(contours.size() == 2 && labelled == contours && levelled == contours && centres.size() == 2 &&
                polygons.labels.size() == 1 && std::equal(mask.datastart, mask.dataend, filled.datastart),
            "A result is wrong.");
    std::printf("%s;", when);
}

struct Late
{
    const char* when;
    ~Late() { trace(when); }
};

const Late beforeMain{"static"};

} // namespace

int main(int argc, char** argv)
{
    require(argc == 2, "Name a case of tests/CMakeLists.txt.");
    const std::string name = argv[1];
    std::atexit([] { trace("atexit"); });
    if (name != "real_pool")
        watchThePool();
    if (name == "none_before")
        return 0;

    std::thread([] {
        static thread_local const Late beforeTheScratch{"thread_local"};
        trace("thread");
    }).join();
    trace("main");
    if (name == "exit_from_thread")
        std::thread([] { std::exit(0); }).join();
}
