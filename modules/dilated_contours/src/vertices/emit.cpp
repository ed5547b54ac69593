// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

#include "precomp.hpp"
#include "vertices/emit.hpp"
#include "support/tasks.hpp"
#include "vertices/teh_chin.hpp"

namespace cv::dilated {
namespace {

// Work is counted in vertices.
constexpr int WORK_PER_TASK = 1 << 12;
constexpr int WORK_PER_ALLOCATION = 48;

template <class T>
void writeHalves(const std::vector<Point2l>& halves, Point2d offset, void* points)
{
    std::transform(halves.begin(), halves.end(), static_cast<Point_<T>*>(points), [offset](Point2l point) {
        return Point_<T>(T(point.x * 0.5 + offset.x), T(point.y * 0.5 + offset.y));
    });
}

} // namespace

Emitter::Emitter(const ContourSet& contours_, const Options& options, int depth)
    : contours(contours_), format(choosePointFormat(depth, options.vertices, options.offset, contours_.bounds())),
      offset(options.offset)
{
    if (options.method == CHAIN_APPROX_TC89_L1 || options.method == CHAIN_APPROX_TC89_KCOS)
        thin(options.method);
}

std::int64_t Emitter::totalVertexCount() const
{
    std::int64_t total = 0;
    for (int contour = 0; contour < contours.size(); ++contour)
        total += vertexCount(contour);
    return total;
}

// Here and in emitPacked, the last contour comes first: that reads the steps in the order in which they were stored.
void Emitter::emitEach(const Allocate& allocate) const
{
    forEachRange([&](Range range) {
        for (int contour = range.end - 1; contour >= range.start; --contour)
            emitContour(contour, allocate(contour, vertexCount(contour)));
    });
}

void Emitter::emitPacked(const int* starts, uchar* points) const
{
    const size_t pointSize = format.pointSize();
    if (!thinned.empty())
        return emitEach([=](int contour, int) { return points + pointSize * starts[contour]; });

    // Tasks are ranges of vertices, so that a long contour is shared out too.
    const int count = contours.size(), total = starts[count], tasks = taskCount(total, WORK_PER_TASK);
    runTasks(tasks, [&](int task) {
        const Range range(partBegin(total, tasks, task), partBegin(total, tasks, task + 1));
        int contour = int(std::lower_bound(starts, starts + count + 1, range.end) - starts) - 1;
        for (; starts[contour + 1] > range.start; --contour)
        {
            if (starts[contour] >= range.start && starts[contour + 1] <= range.end)
                emitContour(contour, points + pointSize * starts[contour]);
            else
                emitPiecesStartingIn(range, contour, starts[contour], points);
        }
    });
}

void Emitter::forEachRange(const std::function<void(Range)>& task) const
{
    const int count = contours.size();
    const std::int64_t work = totalVertexCount() + std::int64_t(count) * WORK_PER_ALLOCATION;
    const int tasks = taskCount(work, WORK_PER_TASK);
    if (tasks == 1)
        return task(Range(0, count));

    std::vector<int> cuts{0};
    const std::int64_t share = work / tasks;
    std::int64_t sinceCut = 0;
    for (int contour = 0; contour < count; ++contour)
    {
        sinceCut += std::int64_t(vertexCount(contour)) + WORK_PER_ALLOCATION;
        if (sinceCut >= share || contour + 1 == count)
        {
            cuts.push_back(contour + 1);
            sinceCut = 0;
        }
    }
    runTasks(int(cuts.size()) - 1, [&](int index) { task(Range(cuts[index], cuts[index + 1])); });
}

void Emitter::thin(int method)
{
    const PointFormat exact{PointFormat::TO_DOUBLE, {}, {}};
    std::vector<std::vector<Point2l>> rings(size_t(contours.size()));
    forEachRange([&](Range range) {
        std::vector<Point2d> points;
        std::vector<Point2l> ring;
        for (int contour = range.start; contour < range.end; ++contour)
        {
            points.resize(size_t(contours.vertexCount(contour)));
            contours.emit(contours.piecesBegin(contour), contours.piecesEnd(contour), exact, points.data());
            ring.clear();
            for (const Point2d& point : points)
                ring.emplace_back(int64(2 * point.x), int64(2 * point.y));
            keepDominantPoints(ring, method);
            rings[contour] = ring;
        }
    });
    thinned = std::move(rings);
}

void Emitter::emitContour(int contour, void* points) const
{
    if (thinned.empty())
        contours.emit(contours.piecesBegin(contour), contours.piecesEnd(contour), format, points);
    else if (format.conversion == PointFormat::TO_INT)
        writeHalves<int>(thinned[contour], offset, points);
    else if (format.conversion == PointFormat::TO_DOUBLE)
        writeHalves<double>(thinned[contour], offset, points);
    else
        writeHalves<float>(thinned[contour], offset, points);
}

//! `start` is the contour's first vertex; it and `vertices` count from `points`.
void Emitter::emitPiecesStartingIn(Range vertices, int contour, int start, uchar* points) const
{
    const Piece* const* const end = contours.piecesEnd(contour);
    const Piece* const* first = contours.piecesBegin(contour);
    for (; first != end && start < vertices.start; ++first)
        start += int((*first)->vertexCount);
    const Piece* const* last = first;
    for (int at = start; last != end && at < vertices.end; ++last)
        at += int((*last)->vertexCount);
    contours.emit(first, last, format, points + format.pointSize() * start);
}

} // namespace cv::dilated
