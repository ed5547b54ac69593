// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

#include "mask_file.hpp"

#include "file_traits.hpp"

#include "opencv2/imgcodecs.hpp"
#include "opencv2/imgproc.hpp"

#include <filesystem>
#include <fstream>
#include <iostream>

namespace sample {
namespace {

cv::Mat drawMask()
{
    // clang-format off
    const char* const shapes[] = {
        "......................",
        "...#####......#..###..",
        "..########............",
        ".###....###...#.......",
        ".##......##...#..##...",
        ".##..##..##...#..##...",
        ".##..##..##...#....##.",
        ".###.....##........##.",
        "..#########...........",
        "....#####....###..###.",
        ".#...........#.######.",
        "..#..........###..###.",
        "......................"};
    // clang-format on
    cv::Mat coarse(90, 160, CV_32F), field;
    cv::RNG(1).fill(coarse, cv::RNG::UNIFORM, -1, 1);
    cv::resize(coarse, field, {1920, 1080}, 0, 0, cv::INTER_CUBIC);
    cv::Mat_<uchar> mask = field > 0.2;
    mask(SHOWCASE + cv::Size(2, 2)) = 0;
    for (int y = 0; y < SHOWCASE.height; ++y)
    {
        for (int x = 0; x < SHOWCASE.width; ++x)
            mask(y, x) = shapes[y][x] == '#' ? 255 : 0;
    }
    return std::move(mask);
}

cv::Mat readImage(const std::string& file)
{
    if (!std::filesystem::is_regular_file(file) || !std::ifstream(file))
        throw std::runtime_error("Cannot open " + file + ". Give the path of an image file that you may read.");
    if (!cv::haveImageReader(file))
        throw std::runtime_error(file + " is not in an image format that OpenCV knows. Save it as PNG or TIFF.");
    cv::Mat image = cv::imread(file, cv::IMREAD_UNCHANGED); // other flags empty a mask of small values
    if (image.empty())
    {
        throw std::runtime_error("OpenCV " CV_VERSION " cannot decode " + file +
                                 ": it is damaged, or has a pixel type such as unsigned 32-bit. Save it with 16 bits, "
                                 "or use compare_find_contours.py, which reads more types.");
    }
    if (const size_t pages = cv::imcount(file); pages > 1)
        std::cout << "Note: the file has " << pages << " pages, and only the first is traced.\n";
    return image;
}

cv::Vec2d rangeOf(const cv::Mat& values)
{
    cv::Vec2d range;
    cv::minMaxIdx(values, &range[0], &range[1]);
    return range;
}

//! The brightest channel, since grey would round a small value in one channel to zero; or the alpha, if that varies.
cv::Mat toOneChannel(const cv::Mat& image)
{
    std::vector<cv::Mat> channels;
    cv::split(image, channels);
    if (channels.size() % 2 == 0)
    {
        if (const cv::Vec2d alpha = rangeOf(channels.back()); alpha[0] != alpha[1])
        {
            std::cout << "Note: the image is partly transparent, so its alpha channel is the mask.\n";
            return channels.back();
        }
        channels.pop_back();
    }
    for (const cv::Mat& channel : channels)
        cv::max(channels[0], channel, channels[0]);
    return channels[0];
}

//! The values as they are stored, with 0 for what the file leaves out.
cv::Mat readValues(const std::string& file)
{
    std::ifstream header(file, std::ios::binary);
    const FileTraits traits = readTraits(header);
    const auto refuse = [&file](const std::string& what) {
        throw std::runtime_error(file + " has " + what + ", which imread does not keep. Use compare_find_contours.py.");
    };
    if (traits.unnamedBands > 0)
        refuse("several bands");
    if (traits.orientation != 1)
        refuse("pixels that are stored turned");
    if (traits.hasPalette && traits.leftOut)
        refuse("a palette index for no data");
    if (traits.hasPalette)
        std::cout << "Note: the image has a palette. Its colours are traced, not its indices.\n";

    cv::Mat values = toOneChannel(readImage(file));
    if (traits.isWhiteZero && values.depth() == CV_8U)
        values = ~values;
    if (traits.isTransparency && cv::countNonZero(values == *traits.leftOut) > 0)
    {
        std::cout << "Note: one grey is transparent, so what is opaque is the mask.\n";
        return values != *traits.leftOut;
    }
    if (traits.leftOut && !std::isnan(*traits.leftOut))
        values.setTo(0, values == *traits.leftOut);
    if (values.depth() == CV_32F || values.depth() == CV_64F)
        values.setTo(0, ~((values >= 0) | (values < 0))); // NaN
    return values;
}

} // namespace

cv::Mat loadMask(const Settings& settings)
{
    const cv::Mat values = settings.image.empty() ? drawMask() : readValues(settings.image);
    cv::Mat mask = settings.threshold ? values > *settings.threshold : values != 0;
    const cv::Vec2d range = rangeOf(values);
    const std::string span = cv::format("values run from %g to %g", range[0], range[1]);
    const double share = cv::mean(mask)[0] / 255;

    if (range[0] == range[1])
    {
        std::cout << "Note: every pixel of the image is " << range[0] << ".\n";
    }
    else if (const cv::Vec2d kept = rangeOf(mask); kept[0] == kept[1])
    {
        throw std::runtime_error(
            settings.threshold ? cv::format("--threshold %g puts all pixels on one side: the ", *settings.threshold) +
                                     span + ". Choose one in between."
                               : "No pixel is black, so all would be foreground: the " + span +
                                     ". Pass --threshold, or use mask_to_polygons.py if colours stand for classes.");
    }
    else if (!settings.threshold && cv::countNonZero(mask & (values != range[1])) > 0)
    {
        std::cout << "Note: the " << span << ", and all but 0 are traced as one. --threshold chooses otherwise.\n";
    }
    else if (share > 0.5 && !settings.invert)
    {
        std::cout << "Note: " << cvRound(100 * share) << "% is foreground. If the objects are dark, pass --invert.\n";
    }
    return settings.invert ? cv::Mat(~mask) : mask;
}

} // namespace sample
