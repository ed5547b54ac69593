// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

// What sieveLabels promises, checked pixel by pixel.

#ifndef OPENCV_DILATED_CONTOURS_SIEVE_PROMISES_HPP
#define OPENCV_DILATED_CONTOURS_SIEVE_PROMISES_HPP

#include "support.hpp"

namespace opencv_test {

//! The pieces of a label image in raster order, found by flooding.
struct FloodedPieces
{
    FloodedPieces(const Mat& labels_, const Mat& mask_, int connectivity_) : mask(mask_), connectivity(connectivity_)
    {
        labels_.convertTo(labels, CV_32S);
        pieceAt = Mat_<int>(labels.size(), -1);
        for (int index = 0; index < int(labels.total()); ++index)
        {
            const Point seed(index % labels.cols, index / labels.cols);
            if (takesPart(seed) && pieceAt(seed) < 0)
                flood(seed);
        }
    }

    //! Calls visit(pixel, length of the common edge) for each pixel beside the piece, once for each contact.
    template <class Visit>
    void forEachContact(int piece, const Visit& visit) const
    {
        for (const Point pixel : pixels[piece])
        {
            forEachNeighbour(pixel, [&](Point other, int length) {
                if (pieceAt(other) != piece)
                    visit(other, length);
            });
        }
    }

    bool hasNeighbour(int piece) const
    {
        bool found = false;
        forEachContact(piece, [&](Point, int) { found = true; });
        return found;
    }

    bool takesPart(Point pixel) const
    {
        return Rect({}, labels.size()).contains(pixel) && (mask.empty() || mask.at<uchar>(pixel) != 0);
    }

    int count() const { return int(pixels.size()); }
    int area(int piece) const { return int(pixels[piece].size()); }

    Mat_<int> labels, pieceAt;
    Contours<Point> pixels;

private:
    template <class Visit>
    void forEachNeighbour(Point pixel, const Visit& visit) const
    {
        const Point steps[] = {{1, 0}, {0, 1}, {-1, 0}, {0, -1}, {1, 1}, {1, -1}, {-1, 1}, {-1, -1}};
        for (int step = 0; step < connectivity; ++step)
        {
            if (takesPart(pixel + steps[step]))
                visit(pixel + steps[step], step < 4 ? 1 : 0);
        }
    }

    void flood(Point seed)
    {
        std::vector<Point> found{seed};
        pieceAt(seed) = count();
        for (size_t next = 0; next < found.size(); ++next)
        {
            forEachNeighbour(found[next], [&](Point other, int) {
                if (pieceAt(other) < 0 && labels(other) == labels(seed))
                {
                    pieceAt(other) = count();
                    found.push_back(other);
                }
            });
        }
        pixels.push_back(found);
    }

    Mat mask;
    int connectivity;
};

inline Mat sieved(const Mat& labels, int64 minArea, int connectivity = 4, const Mat& mask = {})
{
    Mat result;
    sieveLabels(labels, result, minArea, connectivity, mask);
    return result;
}

inline testing::AssertionResult sieveKeepsItsPromises(const Mat& labels, int minArea, int connectivity,
                                                      const Mat& mask = {})
{
    const FloodedPieces before(labels, mask, connectivity);
    const FloodedPieces after(sieved(labels, minArea, connectivity, mask), mask, connectivity);
    std::vector<bool> hasOwnPixel(after.count());
    for (int index = 0; index < int(labels.total()); ++index)
    {
        const Point pixel(index % labels.cols, index / labels.cols);
        const bool isSame = before.labels(pixel) == after.labels(pixel);
        if (!isSame && (!before.takesPart(pixel) || before.area(before.pieceAt(pixel)) >= minArea))
            return testing::AssertionFailure() << pixel << " has changed, but was in no small piece";
        if (isSame && before.takesPart(pixel))
            hasOwnPixel[after.pieceAt(pixel)] = true;
    }
    for (int piece = 0; piece < after.count(); ++piece)
    {
        if (after.area(piece) < minArea && after.hasNeighbour(piece))
            return testing::AssertionFailure() << "a small piece stays at " << after.pixels[piece][0];
        if (!hasOwnPixel[piece])
            return testing::AssertionFailure() << "the label at " << after.pixels[piece][0] << " came from elsewhere";
    }
    return testing::AssertionSuccess();
}

//! A few labels, from single pixels to patches.
inline Mat anyLabels(Size size, RNG& rng)
{
    const int scale = rng.uniform(1, 6), count = rng.uniform(2, 7);
    Mat coarse(size.height / scale + 1, size.width / scale + 1, CV_8U), salt(size, CV_8U), labels;
    rng.fill(coarse, RNG::UNIFORM, 0, count);
    rng.fill(salt, RNG::UNIFORM, 0, count);
    resize(coarse, labels, size, 0, 0, INTER_NEAREST);
    salt.copyTo(labels, scenes::noise(size, rng.uniform(0.0, 0.3), rng));
    return labels;
}

//! Half of them are empty.
inline Mat anyMaskOrNone(Size size, RNG& rng)
{
    return rng.uniform(0, 2) == 0 ? Mat() : scenes::noise(size, rng.uniform(0.4, 1.0), rng);
}

inline bool areEqual(const Mat& one, const Mat& other)
{
    return one.size() == other.size() && one.type() == other.type() && countNonZero(one != other) == 0;
}

} // namespace opencv_test

#endif
