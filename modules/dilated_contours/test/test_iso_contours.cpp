// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

#include "test_precomp.hpp"

#include <limits>

namespace opencv_test {
namespace {

constexpr double NOT_A_NUMBER = std::numeric_limits<double>::quiet_NaN();

template <class P = Point2f>
Traced<P> tracedAt(InputArray image, double level, const Flags& flags = {}, Point2d offset = {})
{
    Traced<P> result;
    dilatedIsoContours(image, level, result.contours, result.hierarchy, flags.mode, offset, flags.connectivity);
    return result;
}

Mat above(const Mat& image, double level)
{
    Mat_<double> values;
    image.convertTo(values, CV_64F);
    return scenes::fromRule(image.size(), [&](int x, int y) { return values(y, x) > level; });
}

//! Whether each vertex is strictly inside the gate of the same dilated vertex.
template <class P>
testing::AssertionResult slidesAlongGates(const Mat& image, double level, const Flags& flags, Point2d offset = {})
{
    const auto dilated = traced<P>(above(image, level), {flags.mode, CHAIN_APPROX_NONE, flags.connectivity}, offset);
    auto slid = tracedAt<P>(image, level, flags, offset);
    for (size_t i = 0; i < std::min(slid.contours.size(), dilated.contours.size()); ++i)
    {
        for (size_t k = 0; k < std::min(slid.contours[i].size(), dilated.contours[i].size()); ++k)
        {
            const P midpoint = dilated.contours[i][k], moved = slid.contours[i][k] - midpoint;
            const bool alongX = midpoint.x - offset.x != std::floor(midpoint.x - offset.x);
            if ((alongX ? moved.y : moved.x) == 0 && std::abs(alongX ? moved.x : moved.y) < 0.5)
                slid.contours[i][k] = midpoint;
        }
    }
    return same(dilated, slid);
}

TEST(IsoContours, known_values)
{
    const Mat_<float> image({3, 3}, {0, 0.25F, 0, -1, 1, 0, 0, float(NOT_A_NUMBER), 0});
    const Contours<Point2d> expected{{{0.75, 1}, {1, 1.5}, {1.5, 1}, {1, 1.0 / 3}}};
    const auto found = tracedAt<Point2d>(image, 0.5).contours;
    ASSERT_EQ(1u, found.size());
    EXPECT_LT(cv::norm(expected[0], found[0], NORM_INF), 1e-12);
}

TEST(IsoContours_Images, every_depth_gives_the_contours_of_the_thresholded_image)
{
    RNG rng(21);
    int run = 0;
    for (const int depth : {CV_8U, CV_8S, CV_16U, CV_16S, CV_32S, CV_16F, CV_32F, CV_64F})
    {
        for (const double level : {-1e300, -3.0, -0.5, -0.0, 0.1, 2.0, 127.0, 1e300, HUGE_VAL, -HUGE_VAL})
        {
            Mat whole(rng.uniform(1, 20), rng.uniform(1, 140), CV_32S), image;
            rng.fill(whole, RNG::UNIFORM, -5, 6);
            whole.convertTo(image, depth, run % 3 ? 1 : 40);
            ASSERT_TRUE(slidesAlongGates<Point2f>(image, level, Flags::number(++run))) << depth << ", " << level;
        }
    }
}

TEST(IsoContours, the_level_is_not_rounded_to_the_depth)
{
    const Mat_<float> tenth(1, 1, 0.1F); // a little more than 0.1
    EXPECT_EQ(1u, tracedAt(tenth, 0.1).contours.size());
    EXPECT_EQ(0u, tracedAt(tenth, 0.1F).contours.size());
    EXPECT_EQ(1u, tracedAt(Mat_<double>(1, 1, std::numeric_limits<double>::denorm_min()), -0.0).contours.size());
}

TEST(IsoContours, extreme_values_keep_vertices_off_the_centres_and_fill_back)
{
    const double most = std::numeric_limits<double>::max();
    const double values[] = {0,     1,        1,         std::nextafter(1, 2), 1e30, -1e30, most,
                             -most, HUGE_VAL, -HUGE_VAL, NOT_A_NUMBER};
    RNG rng(22);
    for (int run = 0; run < 200; ++run)
    {
        Mat_<double> image(9, 11);
        std::generate(image.begin(), image.end(), [&] { return values[rng.uniform(0, int(std::size(values)))]; });
        const Flags flags{RETR_TREE, CHAIN_APPROX_NONE, CONNECTIVITIES[run % 2]};
        const Point2d offset = run % 4 < 2 ? Point2d() : Point2d(8e6, -4e6);
        ASSERT_TRUE(slidesAlongGates<Point2f>(image, 1, flags, offset)) << run;
        ASSERT_TRUE(slidesAlongGates<Point2d>(image, 1, flags, offset * 1e8)) << run;
        Mat filled = Mat::zeros(image.size(), CV_8U);
        drawDilatedContours(filled, tracedAt(image, 1, flags, offset).contours, -1, 255, FILLED, LINE_8, noArray(), 0,
                            -offset);
        ASSERT_EQ(0, countNonZero(filled != above(image, 1))) << run;
    }
}

TEST(IsoContours, next_to_infinity_NaN_and_the_border_a_vertex_stays_halfway)
{
    const Mat_<double> image({1, 7}, {9, -HUGE_VAL, 9, NOT_A_NUMBER, HUGE_VAL, 0, HUGE_VAL});
    EXPECT_TRUE(same(traced(above(image, 1)), tracedAt(image, 1)));
}

TEST(IsoContours_Threads, packed_and_threaded_results_are_the_same)
{
    Mat image(500, 400, CV_32F);
    RNG(23).fill(image, RNG::NORMAL, 0, 1);
    GaussianBlur(image, image, {}, 2);
    const ScopedThreads one(1);
    const auto expected = tracedAt(image, 0.01);
    const ScopedThreads several(3);
    std::vector<Point2f> points;
    std::vector<int> starts;
    std::vector<Vec4i> hierarchy;
    dilatedIsoContoursPacked(image, 0.01, points, starts, hierarchy);
    EXPECT_TRUE(same(expected, {unpacked(points, starts), hierarchy, {}}));
}

TEST(IsoContours, an_image_that_is_also_an_output)
{
    std::vector<int> both{0, 4, 0, 8, 0};
    const auto expected = tracedAt(both, 1).contours;
    std::vector<Point2f> points;
    dilatedIsoContoursPacked(both, 1, points, both, noArray());
    EXPECT_EQ(expected, unpacked(points, both));
}

TEST(IsoContours, refusals)
{
    const Mat image = scenes::fromText("19");
    EXPECT_TRUE(refuses([&] { tracedAt(image, NOT_A_NUMBER); }, {"level is NaN"}));
    EXPECT_TRUE(refuses([&] { tracedAt<Point>(image, 5); }, {"dilatedIsoContours", "Point2f"}));
    EXPECT_TRUE(refuses([&] { tracedAt(Mat(2, 2, CV_32FC3), 5); }, {"3 channels"}));
}

} // namespace
} // namespace opencv_test
