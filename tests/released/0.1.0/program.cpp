// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

// Calls every function and overload of release 0.1.0. Never edit this file to make a change pass.

#include <opencv2/dilated_contours.hpp>

#include <iostream>

using namespace cv;

namespace {

template <class P>
using Contours = std::vector<std::vector<P>>;
using Ints = std::vector<int>;
using Links = std::vector<Vec4i>;

static_assert(CONTOUR_DILATED == 0 && CONTOUR_CORNERS == 1 && CONTOUR_CENTERS == 2, "the values are released");

void checkSeparate(const Mat& mask)
{
    Contours<Point2f> floats;
    Links hierarchy;
    dilatedContours(mask, floats);
    CV_Assert(floats.size() == 5 && floats[3].size() == 12);
    CV_Assert(floats[4] == std::vector<Point2f>({{0.5, 1}, {1, 0.5}, {1.5, 1}, {1, 1.5}}));
    dilatedContours(mask, floats, hierarchy);
    CV_Assert(hierarchy == Links({{1, -1, -1, -1}, {2, 0, -1, -1}, {3, 1, -1, -1}, {-1, 2, 4, -1}, {-1, -1, -1, 3}}));

    Contours<Point2d> doubles;
    const ContourVertices corners = CONTOUR_CORNERS;
    dilatedContours(mask, doubles, hierarchy, RETR_EXTERNAL, CHAIN_APPROX_SIMPLE, Point2d(0.5, 0.5), 8, corners);
    CV_Assert(hierarchy.size() == 4 && doubles[0] == std::vector<Point2d>({{5, 2}, {5, 3}, {7, 3}, {7, 2}}));

    Contours<Point> integers;
    dilatedContours(mask, integers, RETR_LIST, CHAIN_APPROX_NONE, Point(1, 1), 4, CONTOUR_CENTERS);
    CV_Assert(integers[0] == std::vector<Point>({{6, 3}, {7, 3}}));

    std::vector<Mat> mats;
    std::vector<UMat> umats;
    dilatedContours(mask, mats, RETR_CCOMP, CHAIN_APPROX_TC89_L1);
    dilatedContours(mask.getUMat(ACCESS_READ), umats, noArray(), RETR_CCOMP, CHAIN_APPROX_TC89_KCOS);
    CV_Assert(mats.size() == 5 && mats[0].type() == CV_32FC2 && umats.size() == 5 && umats[0].cols == 1);
}

void checkPacked(const Mat& mask)
{
    Mat points, hierarchy;
    Ints starts;
    dilatedContoursPacked(mask, points, starts, hierarchy);
    CV_Assert(starts == Ints({0, 6, 10, 14, 26, 30}) && points.type() == CV_32FC2 && hierarchy.size() == Size(5, 1));

    std::vector<Point> corners;
    dilatedContoursPacked(mask, corners, starts, noArray(), RETR_EXTERNAL, CHAIN_APPROX_SIMPLE, Point2d(0.5, 0.5), 8,
                          CONTOUR_CORNERS);
    CV_Assert(starts == Ints({0, 4, 8, 12, 16}) && corners[0] == Point(5, 2));
}

void checkLabels(const Mat& labels)
{
    Contours<Point2f> contours;
    Links hierarchy;
    Ints found, starts;
    dilatedLabelContours(labels, contours, hierarchy, found);
    CV_Assert(found == Ints({1, 1, 2, 2, 3}) && hierarchy[1][3] == 0 && contours[0].size() == 12);
    dilatedLabelContours(labels, contours, noArray(), found, RETR_EXTERNAL, CHAIN_APPROX_SIMPLE, Point2d(1, 0), 8,
                         CONTOUR_CENTERS, 2);
    CV_Assert(found == Ints({0, 0, 1, 3}) && contours[3] == std::vector<Point2f>({{6, 2}, {7, 2}}));

    std::vector<Point2d> points;
    dilatedLabelContoursPacked(labels, points, starts, hierarchy, found);
    CV_Assert(starts == Ints({0, 12, 16, 20, 24, 30}) && found.size() == 5);
    dilatedLabelContoursPacked(labels, points, starts, noArray(), found, RETR_CCOMP, CHAIN_APPROX_SIMPLE,
                               Point2d(0.5, 0.5), 4, CONTOUR_CORNERS, -1);
    CV_Assert(found == Ints({0, 0, 1, 1, 2, 2, 3}) && points.back() == Point2d(7, 2));
}

void checkFindContoursParallel(const Mat& mask)
{
    for (int method = CHAIN_APPROX_NONE; method <= CHAIN_APPROX_TC89_KCOS; ++method)
    {
        Contours<Point> theirs, ours;
        Links theirLinks, ourLinks;
        findContours(mask, theirs, theirLinks, RETR_TREE, method);
        findContoursParallel(mask, ours, ourLinks, RETR_TREE, method);
        CV_Assert(ours == theirs && ourLinks == theirLinks);
        findContoursParallel(mask, ours, RETR_TREE, method);
        CV_Assert(ours == theirs);
        findContours(mask, theirs, theirLinks, RETR_CCOMP, method, Point(2, -3));
        findContoursParallel(mask, ours, ourLinks, RETR_CCOMP, method, Point(2, -3));
        CV_Assert(ours == theirs && ourLinks == theirLinks);
        findContoursParallel(mask, ours, RETR_CCOMP, method, Point(2, -3));
        CV_Assert(ours == theirs);
    }
}

void checkDrawing(const Mat& mask)
{
    Contours<Point2f> contours;
    Links hierarchy;
    dilatedContours(mask, contours, hierarchy, RETR_TREE, CHAIN_APPROX_NONE, Point2d(0.5, 0.5));
    Mat image = Mat::zeros(mask.size(), CV_8U);
    drawDilatedContours(image, contours, -1, 255, FILLED, LINE_8, hierarchy, 1, Point2d(-0.5, -0.5));
    CV_Assert(countNonZero(image != mask) == 0);
    image = 0;
    drawDilatedContours(image, Contours<Point>({{{0, 0}, {4, 0}}}), 0, Scalar(7));
    CV_Assert(sum(image)[0] == 35);
}

void checkRefusal(const Mat& mask)
{
    Contours<Point2f> contours;
    int code = 0;
    try
    {
        dilatedContours(mask, contours, RETR_FLOODFILL);
    }
    catch (const Exception& error)
    {
        code = error.code;
    }
    CV_Assert(code == Error::StsBadFlag);
}

} // namespace

int main()
try
{
    uchar pixels[3][7] = {{1, 1, 1, 0, 2, 0, 2}, {1, 0, 1, 0, 0, 0, 0}, {1, 1, 1, 0, 0, 3, 3}};
    const Mat labels(3, 7, CV_8U, pixels), mask = labels != 0;
    checkSeparate(mask);
    checkPacked(mask);
    checkLabels(labels);
    checkFindContoursParallel(mask);
    checkDrawing(mask);
    checkRefusal(mask);
    return 0;
}
catch (const std::exception& error)
{
    std::cerr << error.what() << '\n';
    return 1;
}
