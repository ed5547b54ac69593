// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

// findContours() calls threshold(), which shares a file with adaptiveThreshold(). That is never called, but the linker
// wants its two filters, and the real ones would bring in much of imgproc.

#include "opencv2/imgproc.hpp"

void cv::boxFilter(InputArray, OutputArray, int, Size, Point, bool, int)
{
    CV_Error(Error::StsNotImplemented, "This build of OpenCV has no filters.");
}

void cv::GaussianBlur(InputArray, OutputArray, Size, double, double, int, AlgorithmHint)
{
    CV_Error(Error::StsNotImplemented, "This build of OpenCV has no filters.");
}
