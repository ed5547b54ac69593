// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

#ifndef OPENCV_DILATED_CONTOURS_LOSSLESS_PROMISES_HPP
#define OPENCV_DILATED_CONTOURS_LOSSLESS_PROMISES_HPP

#include "test_precomp.hpp"
#include "exact_geometry.hpp"

namespace opencv_test {

//! All that CHAIN_APPROX_LOSSLESS promises for one mask.
inline testing::AssertionResult isLossless(const Mat& mask, int connectivity)
{
    const auto full = traced(mask, {RETR_TREE, CHAIN_APPROX_NONE, connectivity});
    const auto thinned = traced(mask, {RETR_TREE, CHAIN_APPROX_LOSSLESS, connectivity});
    if (thinned.hierarchy != full.hierarchy)
        return testing::AssertionFailure() << "the hierarchy differs";
    const std::vector<Ring> all = inHalves(full.contours), kept = inHalves(thinned.contours);
    for (size_t i = 0; i < all.size(); ++i)
    {
        auto next = all[i].begin();
        for (const Point2l& vertex : kept[i])
        {
            if ((next = std::find(next, all[i].end(), vertex)) == all[i].end())
                return testing::AssertionFailure() << "contour " << i << " is no subset in order";
            ++next;
        }
        const int64 area = twiceTheArea(kept[i]);
        if (area == 0 || (area < 0) != (twiceTheArea(all[i]) < 0))
            return testing::AssertionFailure() << "contour " << i << " has lost its orientation";
    }
    if (anyTouch(kept))
        return testing::AssertionFailure() << "contours touch";
    if (countNonZero(enclosedCentres(kept, mask.size()) != (mask != 0)) > 0)
        return testing::AssertionFailure() << "other pixels are enclosed";
    if (pixelsWrongAfterFilling(mask, {RETR_TREE, CHAIN_APPROX_LOSSLESS, connectivity}) > 0)
        return testing::AssertionFailure() << "drawDilatedContours fills other pixels";
    return testing::AssertionSuccess();
}

} // namespace opencv_test

#endif
