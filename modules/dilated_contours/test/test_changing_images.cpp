// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

// These race on purpose, so ThreadSanitizer does not run them. AddressSanitizer does.

#include "test_precomp.hpp"

#include <atomic>
#include <cstring>
#include <thread>

namespace opencv_test {
namespace {

//! Copies frames into its image in turn, as a camera does, for as long as it lives.
class Camera
{
public:
    explicit Camera(const std::vector<Mat>& frames)
        : image(frames[0].clone()), writer([this, frames] {
              for (size_t next = 0; !isStopped; ++next)
                  std::memcpy(image.data, frames[next % frames.size()].data, image.total() * image.elemSize());
          })
    {
    }

    ~Camera()
    {
        isStopped = true;
        writer.join();
    }

    const Mat image;

private:
    std::atomic<bool> isStopped{false};
    std::thread writer;
};

//! Frames that differ in every row, and in how much memory they need.
std::vector<Mat> framesOf(int type)
{
    RNG rng(3);
    const Size size(512, 384);
    std::vector<Mat> frames{scenes::noise(size, 0.6, rng), scenes::discs(size, rng), scenes::verticalStripes(size),
                            scenes::blobs(size, 5, rng) / 127 + scenes::blobs(size, 3, rng) / 255};
    for (Mat& frame : frames)
        frame.convertTo(frame, type);
    return frames;
}

//! Any contours and any cv::Exception are right, but some calls must succeed.
template <class Trace>
void expectSurvival(int type, const Trace& trace)
{
    const Camera camera(framesOf(type));
    size_t contours = 0;
    for (int run = 0; run < 2 * Flags::COUNT; ++run)
    {
        const ScopedThreads threads(1 + run % 3);
        try
        {
            contours += trace(camera.image, Flags::number(run));
        }
        catch (const cv::Exception& error)
        {
            EXPECT_NE(std::string::npos, error.err.find("changed")) << error.err;
        }
    }
    EXPECT_GT(contours, 0u);
}

TEST(ChangingImage, masks)
{
    expectSurvival(CV_8U, [](const Mat& image, const Flags& flags) { return traced(image, flags).contours.size(); });
}

TEST(ChangingImage, the_flood_of_RETR_EXTERNAL)
{
    expectSurvival(CV_8U, [](const Mat& image, const Flags& flags) {
        Contours<Point> contours;
        findContoursParallel(image, contours, RETR_EXTERNAL, flags.method);
        return contours.size();
    });
}

TEST(ChangingImage, lossless_and_at_a_level)
{
    expectSurvival(CV_32F, [](const Mat& image, const Flags& flags) {
        Contours<Point2f> contours;
        dilatedIsoContours(image, 1.5, contours, flags.mode);
        return contours.size() + traced(image, {flags.mode, CHAIN_APPROX_LOSSLESS}).contours.size();
    });
}

TEST(ChangingImage, polygons_whole_and_in_strips)
{
    expectSurvival(CV_8U, [](const Mat& image, const Flags& flags) {
        PolygonizeParams params;
        params.outline = flags.mode;
        params.level = params.outline == POLYGON_SUBPIXEL ? 1.5 : params.level;
        params.connectivity = flags.connectivity;
        PolygonSet whole, closed;
        polygonize(image, whole, params);
        StripPolygonizer stream(params);
        for (int y = 0; y < 96 && flags.method == CHAIN_APPROX_NONE; y += 8)
            stream.add(image.rowRange(y, y + 8), closed);
        stream.finish(closed);
        return whole.labels.size();
    });
}

TEST(ChangingImage, labels)
{
    expectSurvival(CV_16U, [](const Mat& image, const Flags& flags) {
        return tracedLabels(image, flags, flags.connectivity == 4 ? 0 : -1).contours.size();
    });
}

} // namespace
} // namespace opencv_test
