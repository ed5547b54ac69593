// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

// Calls the module while threads and the process end, after earlier calls have left scratch memory behind.

#include "opencv2/dilated_contours.hpp"

#include <cstdio>
#include <cstdlib>
#include <thread>

namespace {

void trace(const char* when)
{
    cv::Mat mask = cv::Mat::zeros(600, 600, CV_8U), labels;
    cv::circle(mask, {300, 300}, 250, 1, 20);
    std::vector<std::vector<cv::Point2f>> contours, labelled;
    cv::dilatedContours(mask, contours);
    cv::dilatedLabelContours(mask, labelled, cv::noArray(), labels);
    if (contours.size() != 2 || labelled != contours)
        std::_Exit(1);
    std::printf("%s;", when);
}

struct Late
{
    const char* when;
    ~Late() { trace(when); }
};

const Late beforeMain{"static"};

} // namespace

int main()
{
    std::atexit([] { trace("atexit"); });
    std::thread([] {
        static thread_local const Late beforeTheScratch{"thread_local"};
        trace("thread");
    }).join();
    trace("main");
}
