// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

// Several levels and the sieve, as options of polygonize and StripPolygonizer.

#include "test_precomp.hpp"

#include "polygon_objects.hpp"
#include "sieve_promises.hpp"

namespace opencv_test {
namespace {

constexpr double NOT_A_NUMBER = std::numeric_limits<double>::quiet_NaN();

PolygonizeParams withLevels(std::vector<double> levels)
{
    PolygonizeParams params;
    params.levels = std::move(levels);
    return params;
}

PolygonizeParams withSieve(int64 sieve)
{
    PolygonizeParams params;
    params.sieve = sieve;
    return params;
}

//! Also clears the mask at NaN.
Mat zonesOf(const Mat& values, const std::vector<double>& levels, Mat& mask)
{
    Mat wide, zones = Mat::zeros(values.size(), CV_32S);
    if (values.depth() == CV_16F)
        values.convertTo(wide, CV_32F);
    Mat(wide.empty() ? values : wide).convertTo(wide, CV_64F);
    mask = mask.empty() ? Mat(values.size(), CV_8U, Scalar(1)) : mask.clone();
    for (int index = 0; index < int(values.total()); ++index)
    {
        // With NEON, OpenCV 4.6 converts 32-bit integers to doubles by way of floats.
        const double value = values.depth() == CV_32S ? values.at<int>(index) : wide.at<double>(index);
        zones.at<int>(index) = int(std::count_if(levels.begin(), levels.end(), [&](double at) { return value > at; }));
        if (std::isnan(value))
            mask.at<uchar>(index) = 0;
    }
    return zones;
}

//! Heights from 0 to 6, with NaN and a mask that begin and end in the middle.
std::pair<Mat, Mat> anyHeights(Size size, RNG& rng)
{
    Mat heights, mask(size, CV_8U, Scalar(1));
    anyLabels(size, rng).convertTo(heights, CV_32F, 1, 0.25);
    const auto someRows = [&](const Mat& image) {
        const int top = rng.uniform(0, size.height);
        return image.rowRange(top, std::min(top + rng.uniform(1, 200), size.height));
    };
    Mat part = someRows(heights);
    part.setTo(NOT_A_NUMBER, scenes::noise(part.size(), 0.2, rng));
    part = someRows(mask);
    part.setTo(0, scenes::noise(part.size(), 0.2, rng));
    return {heights, mask};
}

TEST(PolygonizeZones, the_label_is_the_number_of_levels_below)
{
    const Mat_<float> heights({1, 7}, {-5, 0, 0.5, 10, 11, float(NOT_A_NUMBER), HUGE_VALF});
    PolygonizeParams params = withLevels({-5, 0, 10});
    EXPECT_TRUE(objectsOf(scenes::fromText(".1223.3")) == objectsOf(heights, params));
    params.traceBackground = true;
    PolygonSet polygons;
    polygonize(heights, polygons, params);
    EXPECT_EQ(std::vector<int64>({0, 1, 2, 3, 3}), polygons.labels);
    EXPECT_EQ(std::vector<int64>({1, 1, 2, 1, 1}), polygons.areas);
}

TEST(PolygonizeZones, levels_are_compared_exactly_at_every_depth)
{
    const std::vector<double> few{-HUGE_VAL,  -1e300, -2147483648.0, -128.5, -128,  -0.5,         0,     0.1,
                                  0.1 + 1e-8, 127,    255,           65504,  65535, 2147483646.5, 1e300, HUGE_VAL};
    Mat_<double> values({1, 3}, {NOT_A_NUMBER, -0.0, 1e-40});
    for (const double level : few)
        hconcat(values, Mat_<double>({1, 3}, {level - 1, level, level + 1}), values);
    values = repeat(values, 2, 11); // wider than what is compared at once
    for (const int extra : {0, 100, 300})
    {
        std::vector<double> levels = few;
        for (int index = 0; index < extra; ++index)
            levels.push_back(index - 150.25);
        std::sort(levels.begin(), levels.end());
        for (int depth = CV_8U; depth <= CV_16F; ++depth)
        {
            Mat image, mask;
            values.convertTo(image, depth);
            const Mat zones = zonesOf(image, levels, mask);
            PolygonizeParams params = withLevels(levels), plain;
            params.traceBackground = plain.traceBackground = true;
            EXPECT_TRUE(objectsOf(zones, plain, mask) == objectsOf(image, params)) << depth << ", " << extra;
        }
    }
}

TEST(PolygonizeZones, the_options_do_what_the_steps_do_however_the_image_is_cut)
{
    RNG rng(5);
    const int heights[] = {1, 255, 256, 300, 512, 790, 1100}, sieves[] = {0, 2, 20, 128, 150};
    for (int round = 0; round < 7 * 5 * 3; ++round)
    {
        const auto [values, mask] = anyHeights({rng.uniform(1, 9), heights[round % 7]}, rng);
        PolygonizeParams plain;
        plain.outline = rng.uniform(0, 3);
        plain.connectivity = CONNECTIVITIES[round % 2];
        PolygonizeParams params = plain;
        params.sieve = sieves[round % 5];

        Mat takesPart = mask, image = values;
        const std::vector<double> levels = round % 3 == 0 ? std::vector{1.0} : std::vector{1.0, 2.25, 4.0};
        const Mat zones = zonesOf(values, levels, takesPart);
        if (round % 3 == 0)
            params.level = levels[0];
        else
            params.traceBackground = plain.traceBackground = rng.uniform(0, 2) == 0;
        if (round % 3 == 1)
            params.levels = levels;
        if (round % 3 == 2)
            image = zones;
        const Mat given = round % 3 == 2 ? takesPart : mask;

        const Mat labels = sieved(zones, params.sieve, plain.connectivity, takesPart);
        ASSERT_TRUE(objectsOf(labels, plain, takesPart) == objectsOf(image, params, given)) << "round " << round;
        for (const int most : {2, 100, 700})
        {
            const auto nextHeight = [&] { return rng.uniform(0, most); };
            ASSERT_TRUE(isTheSameInStrips(image, params, nextHeight, given)) << "round " << round;
        }
    }
}

TEST(PolygonizeZones, a_stream_holds_only_the_rows_near_a_seam)
{
    StripPolygonizer stream(withSieve(3));
    PolygonSet closed;
    size_t found = 0;
    for (int y = 0; y < 2000; ++y)
    {
        stream.add(Mat(1, 3, CV_8U, Scalar(y % 2)), closed);
        found += closed.labels.size();
        ASSERT_LE(y - 2 * int(found), 256 + 3 + 1) << "row " << y;
    }
}

TEST(PolygonizeZones, a_stream_goes_on_after_a_wrong_strip_and_after_its_end)
{
    RNG rng(6);
    StripPolygonizer stream(withSieve(9));
    for (const auto& [size, depth] : {std::pair(Size(7, 300), CV_8U), {{12, 600}, CV_32S}, {{3, 20}, CV_16U}})
    {
        Mat labels;
        anyLabels(size, rng).convertTo(labels, depth);
        PolygonSet closed;
        std::vector<Object> found;
        stream.add(labels.rowRange(0, 10), closed);
        EXPECT_TRUE(refuses([&] { stream.add(labels.colRange(0, 2), closed); }, {"width of 2"}));
        EXPECT_TRUE(refuses([&] { stream.add(Mat_<short>(labels), closed); }, {"type"}));
        EXPECT_TRUE(refuses([&] { stream.add(labels, closed, Mat::ones(1, 1, CV_8U)); }, {"mask"}));
        stream.add(labels.rowRange(10, labels.rows), closed);
        appendObjects(closed, found);
        stream.finish(closed);
        appendObjects(closed, found);
        const std::vector<Object> expected = objectsOf(sieved(labels, 9));
        EXPECT_TRUE(std::is_permutation(found.begin(), found.end(), expected.begin(), expected.end()));
    }
}

TEST(PolygonizeZones, empty_images)
{
    PolygonizeParams params = withLevels({1, 2});
    params.sieve = 5;
    EXPECT_TRUE(objectsOf(Mat(), params).empty());
    PolygonSet closed;
    StripPolygonizer(params).finish(closed);
    EXPECT_EQ(std::vector<int64>{0}, closed.objectStarts);
}

TEST(PolygonizeZones, refusals)
{
    const auto isRefused = [](const PolygonizeParams& params, std::initializer_list<const char*> words) {
        return refuses([&] { objectsOf(scenes::fromText("12"), params); }, words) &&
               refuses([&] { StripPolygonizer{params}; }, words);
    };
    EXPECT_TRUE(isRefused(withSieve(-1), {"sieve is -1"}));
    EXPECT_TRUE(isRefused(withLevels({1, 3, 2}), {"levels", "2 after 3"}));
    EXPECT_TRUE(isRefused(withLevels({1, 1}), {"levels", "1 after 1"}));
    EXPECT_TRUE(isRefused(withLevels({NOT_A_NUMBER}), {"levels", "NaN"}));
    PolygonizeParams params = withLevels({1, 2});
    params.outline = POLYGON_SUBPIXEL;
    EXPECT_TRUE(isRefused(params, {"levels", "subpixel"}));
    params.outline = POLYGON_DILATED;
    params.level = 1;
    EXPECT_TRUE(isRefused(params, {"levels", "together with level"}));
    params = withSieve(5);
    params.outline = POLYGON_SUBPIXEL;
    params.level = 1;
    EXPECT_TRUE(isRefused(params, {"sieve", "subpixel"}));
    EXPECT_TRUE(refuses([] { objectsOf(Mat_<float>(2, 2, 1.F), withSieve(5)); }, {"must be integers"}));
}

} // namespace
} // namespace opencv_test
