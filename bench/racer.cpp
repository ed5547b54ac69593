// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

// Usage: bench_racer FOLDER
// One side of against.py, built once for each commit, so it may use only the first release's functions. It prints the
// names of its inputs on one line. Then it answers each line "INPUT CALL THREADS" with the seconds that the call takes
// and a checksum of its result.

#include "inputs.hpp"

#include "opencv2/dilated_contours.hpp"

#include <chrono>
#include <iostream>
#include <malloc.h>
#include <map>
#include <string_view>
#include <utility>

namespace {

template <class Container>
size_t hashOf(const Container& items)
{
    return std::hash<std::string_view>()(
        {reinterpret_cast<const char*>(items.data()), items.size() * sizeof(items[0])});
}

//! `call` is "vectors" or "packed", then "/NONE" or "/SIMPLE". Returns the checksum if it is wanted.
size_t trace(const cv::Mat& mask, std::string_view call, bool wantsChecksum)
{
    const int method = call.find("SIMPLE") == std::string_view::npos ? cv::CHAIN_APPROX_NONE : cv::CHAIN_APPROX_SIMPLE;
    std::vector<cv::Vec4i> hierarchy;
    if (call.find("packed") == 0)
    {
        cv::Mat points, starts;
        cv::dilatedContoursPacked(mask, points, starts, hierarchy, cv::RETR_TREE, method, {}, 8);
        return wantsChecksum ? hashOf(hierarchy) + hashOf(std::vector<cv::Point2f>(points)) : 0;
    }
    std::vector<std::vector<cv::Point2f>> contours;
    cv::dilatedContours(mask, contours, hierarchy, cv::RETR_TREE, method, {}, 8);
    if (!wantsChecksum)
        return 0;
    size_t checksum = hashOf(hierarchy);
    for (const auto& contour : contours)
        checksum = 31 * checksum + hashOf(contour);
    return checksum;
}

//! The median of calls that take about TURN_SECONDS together.
double takeTurn(const cv::Mat& mask, std::string_view call)
{
    constexpr double TURN_SECONDS = 0.003;
    std::vector<double> calls;
    for (double spent = 0; spent < TURN_SECONDS; spent += calls.back())
    {
        const auto start = std::chrono::steady_clock::now();
        trace(mask, call, false);
        calls.push_back(std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count());
    }
    std::sort(calls.begin(), calls.end());
    return calls[calls.size() / 2];
}

} // namespace

int main(int argc, char** argv)
try
{
    std::map<std::string, bench::Input> inputs;
    for (const bench::Input& input : bench::listInputs(argc > 1 ? argv[1] : ""))
        std::cout << inputs.emplace(input.name, input).first->first << ' ';
    std::cout << std::endl;

    std::string loaded, name, call;
    cv::Mat mask;
    for (int threads = 0; std::cin >> name >> call >> threads;)
    {
        if (std::exchange(loaded, name) != name)
        {
            mask = inputs.at(name).load();
            malloc_trim(0);
        }
        cv::setNumThreads(threads);
        const size_t checksum = trace(mask, call, true); // this also warms the caches and wakes the threads
        std::cout << takeTurn(mask, call) << ' ' << checksum << std::endl;
    }
    return 0;
}
catch (const std::exception& error)
{
    std::cerr << error.what() << '\n';
    return 1;
}
