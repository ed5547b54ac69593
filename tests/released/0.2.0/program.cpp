// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

// Uses every function, overload and member that release 0.2.0 added. Never edit this file to make a change pass.

#include <opencv2/dilated_contours/polygonize.hpp>

#include <opencv2/dilated_contours.hpp>

#include <cmath>
#include <iostream>

using namespace cv;

namespace {

using Contours = std::vector<std::vector<Point2f>>;
using Longs = std::vector<int64>;
using Box = Vec<int64, 4>;

static_assert(POLYGON_DILATED == 0 && POLYGON_CORNERS == 1 && POLYGON_LOSSLESS == 2 && POLYGON_SUBPIXEL == 3,
              "the values are released");
static_assert(CHAIN_APPROX_LOSSLESS == 16, "the value is released");

void checkLossless(const Mat& mask)
{
    const DilatedApproximationModes method = CHAIN_APPROX_LOSSLESS;
    Contours contours;
    dilatedContours(mask, contours, RETR_TREE, method);
    CV_Assert(contours.size() == 5 && contours[3].size() < 12);
    Mat filled = Mat::zeros(mask.size(), CV_8U);
    drawDilatedContours(filled, contours, -1, 255, FILLED);
    CV_Assert(countNonZero(filled != mask) == 0);
}

void checkLevels()
{
    const Mat heights = (Mat_<float>(1, 3) << 0, 4, 0);
    Contours contours;
    std::vector<Vec4i> hierarchy;
    dilatedIsoContours(heights, 1, contours, hierarchy);
    CV_Assert(contours == Contours({{{0.25, 0}, {1, 0.5}, {1.75, 0}, {1, -0.5}}}) && hierarchy.size() == 1);
    dilatedIsoContours(heights, 1, contours, hierarchy, RETR_LIST, Point2d(1, 0), 8);
    CV_Assert(contours[0][0] == Point2f(1.25, 0));
    dilatedIsoContours(heights, 3, contours);
    CV_Assert(contours[0][0] == Point2f(0.75, 0));
    dilatedIsoContours(heights, 3, contours, RETR_EXTERNAL, Point2d(0, 1), 8);
    CV_Assert(contours[0][0] == Point2f(0.75, 1));

    std::vector<Point2d> points;
    std::vector<int> starts;
    dilatedIsoContoursPacked(heights, 1, points, starts, hierarchy);
    CV_Assert(starts == std::vector<int>({0, 4}) && points[0] == Point2d(0.25, 0));
    dilatedIsoContoursPacked(heights, 1, points, starts, noArray(), RETR_CCOMP, Point2d(0.5, 0.5), 8);
    CV_Assert(points[0] == Point2d(0.75, 0.5));
}

void checkDefaults(const Mat& labels)
{
    const PolygonizeParams params;
    CV_Assert(params.outline == POLYGON_DILATED && std::isnan(params.level) && params.background == 0);
    CV_Assert(!params.traceBackground && params.connectivity == 4 && params.minArea == 0 && params.split);

    PolygonSet set;
    polygonize(labels, set);
    CV_Assert(set.labels == Longs({1, 2, 2, 3}) && set.areas == Longs({8, 1, 1, 2}) && set.boxes[3] == Box(5, 2, 7, 3));
    CV_Assert(set.objectStarts == Longs({0, 1, 2, 3, 4}) && set.polygonStarts == Longs({0, 2, 3, 4, 5}));
    CV_Assert(set.ringStarts == Longs({0, 9, 14, 19, 24, 31}));
    const Mat_<Point2d>& points = set.points;
    CV_Assert(points.size() == Size(1, 31) && points(14) == Point2d(4, 0.5) && points(18) == points(14));
}

void checkParams(const Mat& labels)
{
    const PolygonOutlines corners = POLYGON_CORNERS;
    PolygonizeParams params;
    params.outline = corners;
    params.background = 1;
    params.connectivity = 8;
    params.split = false;
    PolygonSet set;
    polygonize(labels, set, params);
    CV_Assert(set.labels == Longs({0, 2, 3}) && set.areas == Longs({9, 2, 2}));

    params.traceBackground = true;
    polygonize(labels, set, params);
    CV_Assert(set.labels == Longs({0, 1, 2, 3}));

    params = PolygonizeParams();
    params.outline = POLYGON_LOSSLESS;
    params.minArea = 2;
    polygonize(labels, set, params);
    CV_Assert(set.labels == Longs({1, 3}) && set.areas == Longs({9, 2}));

    params = PolygonizeParams();
    params.outline = POLYGON_SUBPIXEL;
    params.level = 2.25;
    polygonize(labels, set, params);
    CV_Assert(set.labels == Longs({1}) && set.points(0) == Point2d(5.25, 2.5));
}

void checkStrips(const Mat& labels)
{
    PolygonSet closed;
    StripPolygonizer first;
    first.add(labels.rowRange(0, 2), closed);
    CV_Assert(closed.labels == Longs({2, 2}));
    StripPolygonizer stream(std::move(first));
    stream.add(labels.rowRange(2, 3), closed);
    stream.finish(closed);
    CV_Assert(closed.labels == Longs({1, 3}));

    PolygonizeParams params;
    params.minArea = 3;
    stream = StripPolygonizer(params);
    stream.add(labels, closed);
    stream.finish(closed);
    CV_Assert(closed.areas == Longs({9}));
}

} // namespace

int main()
try
{
    uchar pixels[3][7] = {{1, 1, 1, 0, 2, 0, 2}, {1, 0, 1, 0, 0, 0, 0}, {1, 1, 1, 0, 0, 3, 3}};
    const Mat labels(3, 7, CV_8U, pixels);
    checkLossless(labels != 0);
    checkLevels();
    checkDefaults(labels);
    checkParams(labels);
    checkStrips(labels);
    return 0;
}
catch (const std::exception& error)
{
    std::cerr << error.what() << '\n';
    return 1;
}
