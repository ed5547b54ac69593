// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

#include "test_precomp.hpp"

#include "opencv2/imgcodecs.hpp"
#include "lossless_promises.hpp"
#include "real_masks.hpp"

namespace opencv_test {
namespace {

class RealMasks : public testing::Test
{
protected:
    void SetUp() override
    {
        if (realMaskFolder.empty())
            GTEST_SKIP() << "needs --masks=FOLDER";
    }

    template <class Check>
    static void forEachImageIn(const char* subfolder, const Check& check)
    {
        std::vector<String> files;
        glob(realMaskFolder + "/" + subfolder + "/*.png", files);
        ASSERT_FALSE(files.empty());
        for (const String& file : files)
        {
            SCOPED_TRACE(file);
            const Mat image = imread(file, IMREAD_ANYDEPTH);
            ASSERT_GT(countNonZero(image), 0);
            check(image);
        }
    }
};

TEST_F(RealMasks, findContoursParallel_is_identical)
{
    forEachImageIn("binary", [](const Mat& mask) {
        for (int index = 0; index < 8; ++index)
            EXPECT_TRUE(equalsFindContours(mask, Flags::number(index).mode, Flags::number(index).method));
    });
}

TEST_F(RealMasks, filling_gives_them_back)
{
    forEachImageIn("binary", [](const Mat& mask) {
        for (int index = RETR_TREE; index < 32; index += 4) // every method and connectivity, dilated and corners
            EXPECT_EQ(0, pixelsWrongAfterFilling(mask, Flags::number(index))) << Flags::number(index);
    });
}

TEST_F(RealMasks, lossless_keeps_its_promises)
{
    forEachImageIn("binary", [](const Mat& mask) {
        for (const int connectivity : CONNECTIVITIES)
            EXPECT_TRUE(isLossless(mask, connectivity));
    });
}

TEST_F(RealMasks, labels_equal_the_loop_over_labels)
{
    forEachImageIn("labels", [](const Mat& labels) {
        for (int index = 0; index < Flags::COUNT; index += 7)
        {
            const Flags flags = Flags::number(index);
            EXPECT_TRUE(same(tracedLabelByLabel(labels, flags), tracedLabels(labels, flags))) << flags;
        }
    });
}

} // namespace
} // namespace opencv_test
