// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

#include "precomp.hpp"
#include "vertices/teh_chin.hpp"

// C.-H. Teh and R. T. Chin, "On the detection of dominant points on digital curves", IEEE PAMI 11(8), 1989.

namespace cv::dilated {
namespace {

struct ChainPoint
{
    Point2l at;
    int64 support = 0;       //!< how many points on either side belong to its region of support
    double significance = 0; //!< zero where the chain runs straight on
    bool turns = false;
    bool kept = false;
};

//! A closed 8-connected chain; indices wrap by up to one lap.
class Chain
{
public:
    explicit Chain(const std::vector<Point2l>& ring)
    {
        // Only a dilated contour has diagonal steps of half a pixel. On its lattice a straight step counts as two.
        const auto stepAfter = [&ring](size_t i) { return ring[(i + 1) % ring.size()] - ring[i]; };
        for (size_t i = 0; i < ring.size() && !isDilated; ++i)
            isDilated = stepAfter(i).x % 2 != 0;
        for (size_t i = 0; i < ring.size(); ++i)
        {
            const Point2l step = stepAfter(i);
            points.push_back({ring[i]});
            if (isDilated && step.x % 2 == 0)
                points.push_back({ring[i] + Point2l(step.x / 2, step.y / 2)});
        }
        for (int64 i = 0; i < size(); ++i)
            points[i].turns = arm(i, -1) != -arm(i, 1);
    }

    //! How many links apart neighbours may be. The paper's are a pixel apart, and so are the two turns of every jog in
    //! a dilated contour; with one link, nothing would ever be dropped from a smooth outline.
    int64 reach() const { return isDilated ? 2 : 1; }

    int64 size() const { return int64(points.size()); }
    ChainPoint& operator[](int64 i) { return points[i < 0 ? i + size() : i >= size() ? i - size() : i]; }

    //! From point i to the one k links on.
    Point2d arm(int64 i, int64 k) { return (*this)[i + k].at - (*this)[i].at; }

    std::vector<Point2l> select(bool ChainPoint::*flag) const
    {
        std::vector<Point2l> selected;
        for (const ChainPoint& point : points)
        {
            if (point.*flag)
                selected.push_back(point.at);
        }
        return selected;
    }

private:
    std::vector<ChainPoint> points;
    bool isDilated = false;
};

//! The region grows while its chord gets longer and the point's distance from the chord grows faster than the chord.
int64 findSupport(Chain& chain, int64 i)
{
    struct Chord
    {
        double squaredLength, twiceArea; // distance / length = twiceArea / squaredLength
    };
    const auto chordAt = [&](int64 k) {
        const Point2d back = chain.arm(i, -k), ahead = chain.arm(i, k), chord = ahead - back;
        return Chord{chord.dot(chord), back.cross(ahead)};
    };

    int64 k = 1;
    for (Chord inner = chordAt(1); 2 * (k + 1) < chain.size(); ++k)
    {
        const Chord outer = chordAt(k + 1);
        const double gain = outer.twiceArea * inner.squaredLength - inner.twiceArea * outer.squaredLength;
        if (outer.squaredLength <= inner.squaredLength || (inner.twiceArea != 0 && gain * inner.twiceArea <= 0))
            break;
        inner = outer;
    }
    return k;
}

//! From 0 for a straight angle to 2 for a spike. At k = 1 it ranks points as the difference of chain codes does.
double sharpness(Chain& chain, int64 i, int64 k)
{
    const Point2d back = chain.arm(i, -k), ahead = chain.arm(i, k);
    const double lengths = std::sqrt(back.dot(back) * ahead.dot(ahead));
    return lengths > 0 ? 1 + back.dot(ahead) / lengths : 2;
}

//! The paper's first two passes. Straight points are dropped first, since their regions would take quadratic time.
void keepLocalMaxima(Chain& chain, int method)
{
    for (int64 i = 0; i < chain.size(); ++i)
    {
        if (!chain[i].turns)
            continue;
        chain[i].support = findSupport(chain, i);
        chain[i].significance = sharpness(chain, i, method == CHAIN_APPROX_TC89_KCOS ? chain[i].support : 1);
    }
    for (int64 i = 0; i < chain.size(); ++i)
    {
        ChainPoint& point = chain[i];
        point.kept = point.turns;
        for (int64 k = 1; point.kept && k <= point.support / 2; ++k)
            point.kept = std::max(chain[i - k].significance, chain[i + k].significance) <= point.significance;
    }
}

//! The third pass: a point with the smallest region yields to a surviving neighbour that is at least as significant.
void dropWeakNeighbours(Chain& chain)
{
    for (int64 i = 0; i < chain.size(); ++i)
    {
        ChainPoint& point = chain[i];
        const auto outweighs = [&](const ChainPoint& other) {
            return other.kept && other.significance >= point.significance;
        };
        for (int64 k = 1; k <= chain.reach() && point.support <= chain.reach(); ++k)
            point.kept = point.kept && !outweighs(chain[i - k]) && !outweighs(chain[i + k]);
    }
}

//! The fourth pass: of a group of neighbouring survivors keep the two ends, or the stronger of a pair.
void thinGroups(Chain& chain)
{
    const auto endsGroup = [&](int64 i) {
        return chain[i].kept && !chain[i + 1].kept && !chain[i + chain.reach()].kept;
    };
    int64 lastEnd = chain.size() - 1;
    while (lastEnd >= 0 && !endsGroup(lastEnd))
        --lastEnd;
    if (lastEnd < 0)
        return;

    const auto strength = [](const ChainPoint* point) { return std::pair(point->significance, point->support); };
    std::vector<ChainPoint*> group;
    for (int64 i = lastEnd + 1 - chain.size(); i <= lastEnd; ++i)
    {
        if (chain[i].kept)
            group.push_back(&chain[i]);
        if (!endsGroup(i))
            continue;
        if (group.size() == 2)
            group[strength(group[0]) > strength(group[1])]->kept = false;
        for (size_t inner = 1; inner + 1 < group.size(); ++inner)
            group[inner]->kept = false;
        group.clear();
    }
}

//! -1, 0 or 1.
int orientation(const std::vector<Point2l>& ring)
{
    int64 twiceArea = 0;
    for (size_t i = 2; i < ring.size(); ++i)
    {
        const Point2l from = ring[i - 1] - ring[0], to = ring[i] - ring[0];
        twiceArea += from.x * to.y - from.y * to.x;
    }
    return (twiceArea > 0) - (twiceArea < 0);
}

} // namespace

void keepDominantPoints(std::vector<Point2l>& ring, int method)
{
    if (ring.size() < 3)
        return;
    Chain chain(ring);
    keepLocalMaxima(chain, method);
    dropWeakNeighbours(chain);
    if (method == CHAIN_APPROX_TC89_L1)
        thinGroups(chain);

    const int wanted = orientation(ring);
    ring = chain.select(&ChainPoint::kept);
    if (wanted == 0 || orientation(ring) != wanted)
        ring = chain.select(&ChainPoint::turns);
}

} // namespace cv::dilated
