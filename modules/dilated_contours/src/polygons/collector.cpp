// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

#include "precomp.hpp"
#include "polygons/collector.hpp"
#include "support/tasks.hpp"

#include <numeric>

namespace cv::dilated {
namespace {

//! How much of each level comes before a built.
struct Counts
{
    size_t points = 0, rings = 0, polygons = 0, objects = 0;
};

void copyPart(const BuiltObjects& built, const Counts& before, PolygonSet& all)
{
    const auto copyEnds = [](const std::vector<std::int64_t>& ends, size_t shift, std::int64_t* starts) {
        std::transform(ends.begin(), ends.end(), starts + 1,
                       [shift](std::int64_t end) { return end + std::int64_t(shift); });
    };
    std::copy_n(built.coordinates.data(), 2 * built.pointCount(),
                reinterpret_cast<double*>(all.points.data) + 2 * before.points);
    copyEnds(built.ringEnds, before.points, &all.ringStarts[before.rings]);
    copyEnds(built.polygonEnds, before.rings, &all.polygonStarts[before.polygons]);
    copyEnds(built.objectEnds, before.polygons, &all.objectStarts[before.objects]);
    std::copy(built.labels.begin(), built.labels.end(), all.labels.data() + before.objects);
    std::copy(built.areas.begin(), built.areas.end(), all.areas.data() + before.objects);
    std::copy(built.boxes.begin(), built.boxes.end(), all.boxes.data() + before.objects);
}

void mergeEqualLabels(PolygonSet& all)
{
    size_t count = 0;
    for (size_t object = 0; object < all.labels.size(); ++object)
    {
        const bool isNew = count == 0 || all.labels[object] != all.labels[count - 1];
        const Box box = all.boxes[object], other = isNew ? box : all.boxes[count - 1];
        const std::int64_t area = all.areas[object] + (isNew ? 0 : all.areas[count - 1]);
        count += isNew;
        all.labels[count - 1] = all.labels[object];
        all.areas[count - 1] = area;
        all.boxes[count - 1] = {std::min(box[0], other[0]), std::min(box[1], other[1]), std::max(box[2], other[2]),
                                std::max(box[3], other[3])};
        all.objectStarts[count] = all.objectStarts[object + 1];
    }
    all.objectStarts.resize(count + 1);
    all.labels.resize(count);
    all.areas.resize(count);
    all.boxes.resize(count);
}

} // namespace

void PolygonCollector::build(size_t count, const std::function<size_t(size_t)>& cornerCount,
                             const std::function<void(size_t, PolygonBuilder&, CornerLoops&)>& add)
{
    constexpr size_t WORK_PER_TASK = 1 << 11, WORK_PER_PIECE = 8; // in corners
    std::vector<size_t> workBefore(count + 1);
    for (size_t piece = 0; piece < count; ++piece)
        workBefore[piece + 1] = workBefore[piece] + cornerCount(piece) + WORK_PER_PIECE;
    const int tasks = taskCount(std::int64_t(workBefore.back()), WORK_PER_TASK);
    const auto firstPieceOf = [&](int task) {
        return size_t(std::lower_bound(workBefore.begin(), workBefore.end(), workBefore.back() * task / tasks) -
                      workBefore.begin());
    };

    BuiltObjects* const parts = addParts(size_t(tasks));
    runTasks(tasks, [&](int task) {
        BuiltObjects own = std::move(parts[task]); // its neighbours share cache lines with it
        PolygonBuilder builder(polygonStyle, own);
        CornerLoops loops;
        for (size_t piece = firstPieceOf(task), end = firstPieceOf(task + 1); piece < end; ++piece)
            add(piece, builder, loops);
        parts[task] = std::move(own);
    });
}

void PolygonCollector::build(const TracedPieces& pieces)
{
    build(
        pieces.size(), [&](size_t piece) { return pieces.cornerCount(piece); },
        [&](size_t piece, PolygonBuilder& builder, CornerLoops& loops) {
            pieces.read(piece, loops);
            builder.add(pieces.label(piece), loops);
        });
}

BuiltObjects* PolygonCollector::addParts(size_t count)
{
    memory->parts.resize(std::max(memory->parts.size(), used + count));
    BuiltObjects* const first = memory->parts.data() + std::exchange(used, used + count);
    std::for_each_n(first, count, [](BuiltObjects& built) { built.clear(); });
    return first;
}

PolygonSet PolygonCollector::gather(bool split) const
{
    std::vector<Counts> before(used + 1);
    for (size_t index = 0; index < used; ++index)
    {
        const BuiltObjects& built = memory->parts[index];
        const Counts& sum = before[index];
        before[index + 1] = {sum.points + built.pointCount(), sum.rings + built.ringEnds.size(),
                             sum.polygons + built.polygonEnds.size(), sum.objects + built.labels.size()};
    }
    const Counts& total = before.back();
    if (total.points > size_t(INT_MAX))
        CV_Error_(
            Error::StsOutOfRange,
            ("The polygons have %zu points, more than a Mat can hold. Trace the image in lower strips.", total.points));

    PolygonSet all;
    all.points.create(int(total.points), 1);
    all.ringStarts.resize(total.rings + 1);
    all.polygonStarts.resize(total.polygons + 1);
    all.objectStarts.resize(total.objects + 1);
    all.labels.resize(total.objects);
    all.areas.resize(total.objects);
    all.boxes.resize(total.objects);
    constexpr int POINTS_PER_TASK = 1 << 13;
    const int tasks = taskCount(std::int64_t(total.points), POINTS_PER_TASK);
    runTasks(tasks, [&](int task) {
        for (int index = partBegin(int(used), tasks, task); index < partBegin(int(used), tasks, task + 1); ++index)
            copyPart(memory->parts[index], before[index], all);
    });
    if (!split)
        mergeEqualLabels(all);
    return all;
}

size_t PolygonCollector::Memory::bytes() const
{
    return std::accumulate(parts.begin(), parts.end(), bytesOf(parts),
                           [](size_t sum, const BuiltObjects& built) { return sum + built.bytes(); });
}

} // namespace cv::dilated
