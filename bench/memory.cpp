// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

// Usage: bench_memory [FOLDER]
// Prints, as JSON, the most heap that one call on two fresh threads holds beyond its input and output. The engine
// allocates with new and Mat does not, so counting new and delete leaves out exactly those two.

#include "inputs.hpp"
#include "plain_threads.hpp"

#include "opencv2/dilated_contours.hpp"

#include <atomic>
#include <cstdlib>
#include <iomanip>
#include <iostream>

#include <malloc.h>

namespace {

std::atomic<std::int64_t> held{0}, peak{0};

std::int64_t peakDuring(const cv::Mat& mask, int mode)
{
    const std::int64_t before = peak = held.load();
    std::thread([&] {
        cv::Mat points, starts, hierarchy;
        cv::dilatedContoursPacked(mask, points, starts, hierarchy, mode, cv::CHAIN_APPROX_NONE, {}, 8);
    }).join();
    constexpr int THREADS = 2; // each callocs an int for every column, which new does not see
    return peak - before + THREADS * std::int64_t(sizeof(int)) * (mask.cols + 1);
}

} // namespace

[[gnu::noinline]] void* operator new(std::size_t size)
{
    void* memory = std::malloc(size);
    if (!memory)
        throw std::bad_alloc();
    const std::int64_t now = held += std::int64_t(malloc_usable_size(memory));
    for (std::int64_t highest = peak; now > highest && !peak.compare_exchange_weak(highest, now);)
        continue;
    return memory;
}

[[gnu::noinline]] void operator delete(void* memory) noexcept
{
    held -= std::int64_t(malloc_usable_size(memory));
    std::free(memory);
}

void operator delete(void* memory, std::size_t) noexcept
{
    operator delete(memory);
}

int main(int argc, char** argv)
{
    cv::parallel::setParallelForBackend(std::make_shared<PlainThreads>(), false);
    peakDuring(cv::Mat::ones(1, 1, CV_8U), cv::RETR_TREE); // OpenCV's own start-up
    const char* separator = "[";
    for (const bench::Input& input : bench::listInputs(argc > 1 ? argv[1] : ""))
    {
        const cv::Mat mask = input.load();
        const std::int64_t bytes = std::max(peakDuring(mask, cv::RETR_TREE), peakDuring(mask, cv::RETR_EXTERNAL));
        cv::Mat padded, points, starts;
        cv::copyMakeBorder(mask, padded, 0, 0, 1, 1, cv::BORDER_CONSTANT, 0);
        const int edges = cv::countNonZero(padded.colRange(1, padded.cols) != padded.colRange(0, padded.cols - 1));
        cv::dilatedContoursPacked(mask, points, starts, cv::noArray(), cv::RETR_LIST, cv::CHAIN_APPROX_SIMPLE, {}, 8);
        std::cout << std::exchange(separator, ",\n") << "{\"name\": " << std::quoted(input.name)
                  << ", \"bytes\": " << bytes << ", \"edges\": " << edges << ", \"contours\": " << starts.rows - 1
                  << ", \"rows\": " << mask.rows << ", \"columns\": " << mask.cols << "}";
    }
    std::cout << "]\n";
}
