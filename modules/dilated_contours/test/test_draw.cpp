// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

#include "test_precomp.hpp"

#include <limits>

namespace opencv_test {
namespace {

std::string asText(const Mat& mask)
{
    std::string text;
    for (int y = 0; y < mask.rows; ++y)
    {
        text += y > 0 ? "/" : "";
        for (int x = 0; x < mask.cols; ++x)
            text += mask.at<uchar>(y, x) ? '#' : '.';
    }
    return text;
}

Mat drawn(Size size, InputArrayOfArrays contours, int thickness = FILLED, int lineType = LINE_8, Point2d offset = {})
{
    Mat image = Mat::zeros(size, CV_8U);
    drawDilatedContours(image, contours, -1, 255, thickness, lineType, noArray(), INT_MAX, offset);
    return image;
}

TEST(DrawDilatedContours, filling_gives_back_the_mask)
{
    RNG rng(9);
    for (int run = 0; run < 30 * Flags::COUNT; ++run)
    {
        const Flags flags = Flags::number(run);
        if (flags.mode == RETR_EXTERNAL || flags.vertices == CONTOUR_CENTERS)
            continue;
        ASSERT_EQ(0, pixelsWrongAfterFilling(scenes::anyMask({300, 40}, rng), flags)) << run;
    }
}

TEST(DrawDilatedContours, any_image_and_point_type_with_offset_and_clipping)
{
    RNG rng(10);
    const Mat mask = scenes::blobs({400, 30}, 40, rng);
    const Rect window(50, 5, 300, 20);
    const Scalar colour(10, 20, 30, 40);
    std::vector<Mat> floats;
    dilatedContours(mask, floats, RETR_LIST, CHAIN_APPROX_SIMPLE, {0.5, 0.5});
    const auto doubles = traced<Point2d>(mask, {}, {0.5, 0.5}).contours;
    const auto integers =
        traced<Point>(mask, {RETR_LIST, CHAIN_APPROX_SIMPLE, 8, CONTOUR_CORNERS}, {0.5, 0.5}).contours;
    for (const int type : {CV_8UC3, CV_16SC1, CV_32SC2, CV_32FC1, CV_64FC4})
    {
        Mat expected(mask.size(), type, Scalar::all(1));
        expected(window).setTo(colour, mask(window));
        for (const _InputArray& contours : {_InputArray(floats), _InputArray(doubles), _InputArray(integers)})
        {
            Mat image(mask.size(), type, Scalar::all(1)), view = image(window);
            drawDilatedContours(view, contours, -1, colour, FILLED, LINE_AA, noArray(), INT_MAX, {-50.5, -5.5});
            EXPECT_EQ(0, cv::norm(expected, image, NORM_INF)) << typeToString(type);
        }
    }

    UMat onDevice(mask.size(), CV_8U, Scalar(0));
    drawDilatedContours(onDevice, doubles, -1, 255, FILLED, LINE_8, noArray(), INT_MAX, {-0.5, -0.5});
    EXPECT_EQ(0, cv::norm(mask, onDevice, NORM_INF));
}

TEST(DrawDilatedContours, index_and_levels)
{
    const auto result = traced(scenes::fromText("#####/#...#/#.#.#/#...#/#####"));
    const auto middleRow = [&](int index, int maxLevel, InputArray hierarchy) {
        Mat image = Mat::zeros(5, 5, CV_8U);
        drawDilatedContours(image, result.contours, index, 255, FILLED, LINE_8, hierarchy, maxLevel);
        return asText(image.row(2));
    };
    EXPECT_EQ("#####", middleRow(0, INT_MAX, noArray()));
    EXPECT_EQ("#####", middleRow(0, 0, result.hierarchy));
    EXPECT_EQ("#...#", middleRow(0, 1, result.hierarchy));
    EXPECT_EQ("#.#.#", middleRow(0, 2, result.hierarchy));
    EXPECT_EQ(".#.#.", middleRow(1, 1, result.hierarchy));
    EXPECT_EQ("..#..", middleRow(2, INT_MAX, result.hierarchy));
    EXPECT_EQ("#...#", middleRow(-1, 1, result.hierarchy));
    EXPECT_EQ("#.#.#", middleRow(-1, 0, result.hierarchy));
}

TEST(DrawDilatedContours, arbitrary_polygons_agree_with_pointPolygonTest)
{
    RNG rng(11);
    for (int run = 0; run < 200; ++run)
    {
        Contours<Point2f> polygon(1, std::vector<Point2f>(rng.uniform(1, 12)));
        rng.fill(polygon[0], RNG::UNIFORM, -15, 45);
        const Mat image = drawn({30, 30}, polygon);
        const auto isWrong = [&](int x, int y) {
            const double distance = pointPolygonTest(polygon[0], Point(x, y), true);
            const bool isInside = pointPolygonTest(polygon[0], Point(x, y), false) > 0;
            return std::abs(distance) > 1e-3 && isInside != (image.at<uchar>(y, x) != 0);
        };
        ASSERT_EQ(0, countNonZero(scenes::fromRule(image.size(), isWrong))) << run;
    }
}

TEST(DrawDilatedContours, huge_and_degenerate_polygons)
{
    for (const double far : {1e6, 1e30, std::numeric_limits<double>::max()})
    {
        const Contours<Point2d> lowerHalf{{{-far, 1}, {0, far}, {far, 1}}, {}, {{1, 0}}};
        EXPECT_EQ(".../###/###", asText(drawn({3, 3}, lowerHalf))) << far;
        EXPECT_EQ(".#./###/...", asText(drawn({3, 3}, lowerHalf, 1))) << far;
        const Contours<Point2d> around{{{-far, -far}, {-far / 2, far}, {far, far}, {far / 2, -far}}};
        EXPECT_EQ("###/###", asText(drawn({3, 2}, around))) << far;
        EXPECT_EQ(".../...", asText(drawn({3, 2}, around, 5, LINE_AA))) << far;
    }
    EXPECT_EQ("..", asText(drawn({2, 1}, Contours<Point2f>())));
}

TEST(DrawDilatedContours, outlines_follow_fractions_of_a_pixel)
{
    const Contours<Point2d> upright{{{10, -5}, {10, 30}}};
    const auto centroid = [&](double shift) {
        const Moments sums = moments(drawn({21, 21}, upright, 1, LINE_AA, {shift, 0}));
        return sums.m10 / sums.m00;
    };
    EXPECT_NEAR(0.25, centroid(0.25) - centroid(0), 0.1);
    EXPECT_NEAR(0.5, centroid(0.5) - centroid(0), 0.1);
}

TEST(DrawDilatedContours, outlines_on_whole_pixels_match_drawContours)
{
    const Contours<Point> frame{{{5, 5}, {5, 20}, {25, 20}, {25, 5}}};
    for (const int thickness : {1, 4})
    {
        Mat expected = Mat::zeros(30, 30, CV_8U);
        drawContours(expected, frame, -1, 255, thickness, LINE_4);
        EXPECT_EQ(asText(expected), asText(drawn({30, 30}, frame, thickness, LINE_4)));
    }
}

TEST(DrawDilatedContours, thin_outlines_are_those_of_line)
{
    RNG rng(12);
    const int methods[] = {CHAIN_APPROX_NONE, CHAIN_APPROX_SIMPLE, CHAIN_APPROX_TC89_L1};
    const int types[] = {CV_8UC1, CV_8UC3, CV_16SC1, CV_64FC4};
    for (int run = 0; run < 240; ++run)
    {
        const Mat mask = scenes::anyMask({90, 70}, rng);
        const auto contours = traced(mask, {RETR_LIST, methods[run % 3], 8, run / 3 % 3}).contours;
        const int lineType = run % 5 ? LINE_8 : LINE_4;
        const Scalar colour(1, 2, 3, 4);
        Mat expected = Mat::zeros(mask.size(), types[run % 4]), image = expected.clone();
        for (const auto& contour : contours)
        {
            for (size_t i = 0; i < contour.size(); ++i)
                line(expected, contour[i] * 65536, contour[(i + 1) % contour.size()] * 65536, colour, 1, lineType, 16);
        }
        drawDilatedContours(image, contours, -1, colour, 1, lineType);
        ASSERT_EQ(0, cv::norm(expected, image, NORM_INF)) << run;
    }
}

TEST(DrawDilatedContours, bad_input_is_refused_before_any_pixel_changes)
{
    auto result = traced(scenes::fromText("#.#.#"));
    Mat image = Mat::zeros(1, 5, CV_8U);
    const auto with = [&](const std::vector<Vec4i>& hierarchy, int index = -1) {
        return [=, &image, &result] {
            drawDilatedContours(image, result.contours, index, 255, FILLED, LINE_8, hierarchy);
        };
    };
    const Vec4i alone(-1, -1, -1, -1);
    EXPECT_TRUE(refuses(with({alone, {3, -1, -1, -1}, alone}), {"entry 1", "out of range"}));
    EXPECT_TRUE(refuses(with({alone, {-1, -1, -1, -2}, alone}, 1), {"entry 1", "out of range"}));
    EXPECT_TRUE(refuses(with({{1, -1, -1, -1}, {0, 0, -1, -1}, alone}), {"cycle"}));
    EXPECT_TRUE(refuses(with({{1, 1, -1, -1}, {0, 0, -1, -1}, alone}), {"cycle"}));
    EXPECT_TRUE(refuses(with({{-1, -1, 1, 1}, {-1, -1, 0, 0}, alone}), {"cycle"}));
    EXPECT_TRUE(refuses(with({{-1, -1, 1, 1}, {-1, -1, 0, 0}, alone}, 0), {"cycle"}));
    EXPECT_TRUE(refuses(with({{0, -1, -1, -1}, alone, alone}, 0), {"itself"}));
    EXPECT_TRUE(refuses(with({alone}), {"1 elements", "3 contours"}));
    EXPECT_TRUE(refuses(with({}, 3), {"contourIdx is 3"}));
    EXPECT_TRUE(refuses([&] { drawDilatedContours(image, result.contours[0], -1, 255); }, {"vector of contours"}));
    EXPECT_TRUE(refuses([&] { drawDilatedContours(image, result.contours, -1, 255, 1, 5); }, {"lineType is 5"}));
    result.contours[2][1].y = std::numeric_limits<float>::quiet_NaN();
    EXPECT_TRUE(refuses(with({}), {"Point 1 of contour 2", "NaN"}));
    EXPECT_EQ(0, countNonZero(image));
}

} // namespace
} // namespace opencv_test
