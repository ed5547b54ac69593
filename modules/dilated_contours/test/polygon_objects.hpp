// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

// The objects of polygonize, in a form that compares.

#ifndef OPENCV_DILATED_CONTOURS_POLYGON_OBJECTS_HPP
#define OPENCV_DILATED_CONTOURS_POLYGON_OBJECTS_HPP

#include "support.hpp"

#include <tuple>

namespace opencv_test {

struct Object
{
    int64 label, area;
    std::vector<int64> box;
    std::vector<Contours<Point2d>> polygons;

    bool operator==(const Object& other) const
    {
        return std::tie(label, area, box, polygons) == std::tie(other.label, other.area, other.box, other.polygons);
    }
};

inline void appendObjects(const PolygonSet& set, std::vector<Object>& objects)
{
    for (size_t i = 0; i < set.labels.size(); ++i)
    {
        Object object{set.labels[i], set.areas[i], {set.boxes[i].val, set.boxes[i].val + 4}, {}};
        for (int64 polygon = set.objectStarts[i]; polygon < set.objectStarts[i + 1]; ++polygon)
        {
            object.polygons.emplace_back();
            for (int64 ring = set.polygonStarts[polygon]; ring < set.polygonStarts[polygon + 1]; ++ring)
                object.polygons.back().emplace_back(set.points[0] + set.ringStarts[ring],
                                                    set.points[0] + set.ringStarts[ring + 1]);
        }
        objects.push_back(object);
    }
}

inline std::vector<Object> objectsOf(const Mat& image, const PolygonizeParams& params = {}, const Mat& mask = {})
{
    PolygonSet set;
    polygonize(image, set, params, mask);
    std::vector<Object> objects;
    appendObjects(set, objects);
    return objects;
}

template <class NextHeight>
testing::AssertionResult isTheSameInStrips(const Mat& image, const PolygonizeParams& params,
                                           const NextHeight& nextHeight, const Mat& mask = {})
{
    StripPolygonizer stream(params);
    PolygonSet closed;
    std::vector<Object> found, expected = objectsOf(image, params, mask);
    for (int y = 0, end = 0; y < image.rows; y = end)
    {
        end = std::min(y + nextHeight(), image.rows);
        const bool leavesOut = !mask.empty() && y < end && countNonZero(mask.rowRange(y, end) == 0) > 0;
        stream.add(image.rowRange(y, end), closed, leavesOut ? mask.rowRange(y, end) : Mat());
        appendObjects(closed, found);
    }
    stream.finish(closed);
    appendObjects(closed, found);
    const auto key = [](const Object& object) {
        const Point2d first = object.polygons[0][0][0], second = object.polygons[0][0][1];
        return std::tuple(first.x, first.y, second.x, second.y);
    };
    for (std::vector<Object>* objects : {&found, &expected})
        std::sort(objects->begin(), objects->end(), [&](const Object& a, const Object& b) { return key(a) < key(b); });
    return found == expected ? testing::AssertionSuccess()
                             : testing::AssertionFailure() << "other objects for " << image;
}

} // namespace opencv_test

#endif
