// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

#include "perf_precomp.hpp"

namespace opencv_test {
namespace {

CV_ENUM(Mode, RETR_EXTERNAL, RETR_TREE)
CV_ENUM(Method, CHAIN_APPROX_NONE, CHAIN_APPROX_SIMPLE)

class DilatedContours : public perf::TestBaseWithParam<tuple<Size, int, Mode, Method>>
{
protected:
    RNG rng{1};
    const Mat mask = scenes::blobs(get<0>(GetParam()), get<1>(GetParam()), rng);
    const int mode = get<2>(GetParam()), method = get<3>(GetParam());
    std::vector<Vec4i> hierarchy;
};

PERF_TEST_P_(DilatedContours, separate)
{
    std::vector<std::vector<Point2f>> contours;
    TEST_CYCLE() dilatedContours(mask, contours, hierarchy, mode, method);
    EXPECT_FALSE(contours.empty());
    SANITY_CHECK_NOTHING();
}

PERF_TEST_P_(DilatedContours, packed)
{
    Mat points, starts;
    TEST_CYCLE() dilatedContoursPacked(mask, points, starts, hierarchy, mode, method);
    EXPECT_EQ(points.rows, starts.at<int>(starts.rows - 1));
    SANITY_CHECK_NOTHING();
}

PERF_TEST_P_(DilatedContours, labels)
{
    const Mat labels = mask / 255 + scenes::blobs(mask.size(), 32, rng) / 127;
    Mat points, starts, contourLabels;
    TEST_CYCLE() dilatedLabelContoursPacked(labels, points, starts, hierarchy, contourLabels, mode, method);
    EXPECT_EQ(3, contourLabels.at<int>(contourLabels.rows - 1));
    SANITY_CHECK_NOTHING();
}

PERF_TEST_P_(DilatedContours, findContoursParallel)
{
    std::vector<std::vector<Point>> contours;
    TEST_CYCLE() findContoursParallel(mask, contours, hierarchy, mode, method);
    EXPECT_EQ(hierarchy.size(), contours.size());
    SANITY_CHECK_NOTHING();
}

PERF_TEST_P_(DilatedContours, polygonize)
{
    PolygonizeParams params;
    params.outline = method == CHAIN_APPROX_SIMPLE ? POLYGON_LOSSLESS : POLYGON_DILATED;
    params.split = mode == RETR_TREE;
    PolygonSet polygons;
    TEST_CYCLE() polygonize(mask, polygons, params);
    EXPECT_EQ(255, polygons.labels.at(0));
    SANITY_CHECK_NOTHING();
}

INSTANTIATE_TEST_CASE_P(, DilatedContours,
                        testing::Combine(testing::Values(perf::szVGA, perf::sz1080p), testing::Values(4, 64),
                                         Mode::all(), Method::all()));

} // namespace
} // namespace opencv_test
