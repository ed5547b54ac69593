// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

#include "test_precomp.hpp"

#include <limits>

namespace opencv_test {
namespace {

TEST(DilatedContours_Images, every_depth_and_width)
{
    RNG rng(1);
    for (const int cols : {1, 5, 63, 64, 65, 130})
    {
        const Mat mask = scenes::noise({cols, 9}, 0.5, rng);
        for (const int depth : {CV_8S, CV_16U, CV_16S, CV_32S, CV_16F, CV_32F, CV_64F})
        {
            Mat image;
            mask.convertTo(image, depth, depth == CV_16U ? 1 : -1.0 / 255);
            EXPECT_TRUE(same(traced(mask), traced(image))) << "depth " << depth << ", " << cols << " columns";
        }
    }
}

TEST(DilatedContours_Images, any_one_bit_is_foreground_but_the_sign_of_a_float)
{
    const bool isLittleEndian = Mat(1, 1, CV_16U, Scalar(1)).data[0] == 1;
    for (const int depth : {CV_8U, CV_16S, CV_32S, CV_16F, CV_32F, CV_64F})
    {
        const int bits = 8 * CV_ELEM_SIZE(depth);
        for (int bit = 0; bit < bits; ++bit)
        {
            Mat image(1, 100, depth);
            std::fill_n(image.data, 100 * image.elemSize(), 0);
            image.ptr(0, bit)[(isLittleEndian ? bit : bits - 1 - bit) / 8] = uchar(1 << bit % 8);
            const bool isMinusZero = bit == bits - 1 && (depth == CV_16F || depth == CV_32F || depth == CV_64F);
            const auto centres = traced<Point>(image).contours;
            EXPECT_EQ(isMinusZero ? Contours<Point>() : Contours<Point>(1, {Point(bit, 0)}), centres) << depth;
        }
    }
    EXPECT_EQ(1u, traced(Mat(1, 1, CV_32F, Scalar(std::numeric_limits<double>::quiet_NaN()))).contours.size());
}

TEST(DilatedContours_Images, views_ignore_their_surroundings_and_stay_unchanged)
{
    RNG rng(2);
    const Mat parent = scenes::noise({200, 40}, 0.7, rng), before = parent.clone();
    const Mat everyOtherRow(20, 200, CV_8U, parent.data, 400);
    for (const Mat& view : {parent(Rect(3, 2, 130, 30)), parent.col(7), parent.row(5), parent.diag(), everyOtherRow})
        EXPECT_TRUE(same(traced(view.clone()), traced(view)));
    EXPECT_EQ(0, countNonZero(parent != before));

    UMat onDevice;
    parent.copyTo(onDevice);
    EXPECT_TRUE(same(traced(parent(Rect(3, 2, 70, 30))), traced(onDevice(Rect(3, 2, 70, 30)))));
}

TEST(DilatedContours_Images, uniform_and_thin)
{
    for (const Size size : {Size(1, 1), Size(5000, 1), Size(1, 5000), Size(64, 64), Size(700, 500)})
    {
        EXPECT_TRUE(traced(Mat::zeros(size, CV_8U)).contours.empty());
        const auto full = traced(Mat(size, CV_8U, Scalar(1)));
        ASSERT_EQ(1u, full.contours.size());
        EXPECT_EQ(2u * (size.width + size.height), full.contours[0].size());
        EXPECT_EQ(size.area() - 0.5, contourArea(full.contours[0]));
    }
}

TEST(DilatedContours_Images, empty_ones_clear_the_outputs)
{
    for (const Mat& image : {Mat(), Mat(0, 5, CV_8U), Mat(5, 0, CV_32F), Mat(3, 3, CV_8U, Scalar(0))})
    {
        auto result = traced(scenes::fromText("#"));
        dilatedContours(image, result.contours, result.hierarchy);
        EXPECT_TRUE(same({}, result));

        std::vector<Point2f> points(3);
        std::vector<int> starts(3, 7);
        dilatedContoursPacked(image, points, starts, noArray());
        EXPECT_TRUE(points.empty());
        EXPECT_EQ(std::vector<int>(1, 0), starts);
    }
}

TEST(DilatedContours_Images, wrong_shapes_are_named)
{
    const int sizes[] = {2, 3, 4};
    EXPECT_TRUE(refuses([] { traced(Mat(3, 5, CV_8UC3)); }, {"(3, 5, 3)", "3 channels", "Pick a channel"}));
    EXPECT_TRUE(refuses([&] { traced(Mat(3, sizes, CV_8U)); }, {"(2, 3, 4)", "one slice"}));
    EXPECT_TRUE(refuses([] { traced(std::vector<Mat>(2, Mat(3, 3, CV_8U))); }, {"vector of Mat", "one Mat"}));
}

TEST(DilatedContours_Images, unknown_flags_are_named_and_leave_the_outputs)
{
    const Mat mask = scenes::fromText("#");
    auto result = traced(mask);
    const auto with = [&](Flags flags, Point2d offset = {}) {
        return [=, &result] {
            dilatedContours(mask, result.contours, result.hierarchy, flags.mode, flags.method, offset,
                            flags.connectivity, flags.vertices);
        };
    };
    EXPECT_TRUE(refuses(with({-1}), {"mode is -1", "RETR_TREE"}));
    EXPECT_TRUE(refuses(with({RETR_FLOODFILL}), {"RETR_FLOODFILL", "dilatedLabelContours"}));
    EXPECT_TRUE(refuses(with({RETR_TREE, 0}), {"method is 0", "CHAIN_APPROX_NONE"}));
    EXPECT_TRUE(refuses(with({RETR_TREE, 5}), {"method is 5"}));
    EXPECT_TRUE(refuses(with({RETR_TREE, CHAIN_APPROX_NONE, 6}), {"connectivity is 6", "4 or 8"}));
    EXPECT_TRUE(refuses(with({RETR_TREE, CHAIN_APPROX_NONE, 4, 3}), {"vertices is 3", "CONTOUR_DILATED"}));
    EXPECT_TRUE(refuses(with({}, {std::nan(""), 0}), {"offset", "finite"}));
    EXPECT_TRUE(refuses(with({}, {1e7, 0}), {"Point2d"}));
    EXPECT_TRUE(same(traced(mask), result));
}

} // namespace
} // namespace opencv_test
