// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

#include "precomp.hpp"
#include "approx/chords.hpp"

namespace cv::dilated {

ChordFinder::ChordFinder(const ArcSet& arcs, const ObstacleGrid& obstacles_, double epsilon, uchar* isKept_)
    : points(arcs.points()), obstacles(obstacles_), squaredEpsilon(epsilon * epsilon), isKept(isKept_)
{
}

void ChordFinder::thin(const Arc& arc)
{
    const int first = arc.first, last = arc.last;
    if (last - first < 2)
        return;
    if (arc.firstNode != arc.lastNode)
        return arc.mustBend ? split(first, findFarthest(first, last).slot, last, 0) : thin(first, last, 0);

    // A closed arc keeps a triangle at least: the vertex opposite its start, and the farthest from the line to that.
    const int opposite = findFarthest(first, last).slot;
    isKept[opposite] = true;
    const Farthest before = findFarthest(first, opposite), after = findFarthest(opposite, last);
    if (before.squaredDistance > after.squaredDistance)
    {
        split(first, before.slot, opposite, 0);
        thin(opposite, last, 0);
    }
    else if (after.squaredDistance >= 0)
    {
        thin(first, opposite, 0);
        split(opposite, after.slot, last, 0);
    }
}

//! The distance is negative if there is no slot to choose from.
ChordFinder::Farthest ChordFinder::findFarthest(int first, int last, Range among) const
{
    const Point2d start = points[first], chord = points[last] - start;
    // Distances are measured along and across the chord, times its length. That is exact for halves of pixels.
    const double end = chord.dot(chord);
    const Point2d direction = end > 0 ? chord : Point2d(1, 0);
    Farthest farthest{among.start, -1};
    for (int slot = among.start; slot < among.end; ++slot)
    {
        const Point2d offset = points[slot] - start;
        const double across = direction.cross(offset), along = direction.dot(offset);
        const double beyond = (std::abs(along) + std::abs(along - end) - end) / 2; // past either end, with no branch
        const double distance = across * across + beyond * beyond;
        farthest.slot = distance > farthest.squaredDistance ? slot : farthest.slot;
        farthest.squaredDistance = std::max(farthest.squaredDistance, distance);
    }
    farthest.squaredDistance /= direction.dot(direction);
    return farthest;
}

void ChordFinder::thin(int first, int last, int unevenSplits)
{
    if (last - first < 2)
        return;
    const Farthest farthest = findFarthest(first, last);
    if (farthest.squaredDistance > squaredEpsilon || obstacles.findInPocket(first, last, pocket))
        split(first, farthest.slot, last, unevenSplits);
}

// On a spiral or a zigzag, the farthest vertex is near an end time after time, which would take quadratic time. So
// only so many splits on the way to a chord may be uneven, and later ones take the farthest of the middle half.
void ChordFinder::split(int first, int slot, int last, int unevenSplits)
{
    constexpr int MOST_UNEVEN_SPLITS = 12, SHORT_ARC = 32;
    const int edges = last - first;
    if (edges > SHORT_ARC && std::min(slot - first, last - slot) < edges / 8 && ++unevenSplits > MOST_UNEVEN_SPLITS)
        slot = findFarthest(first, last, {first + edges / 4, last - edges / 4}).slot;
    isKept[slot] = true;
    thin(first, slot, unevenSplits);
    thin(slot, last, unevenSplits);
}

} // namespace cv::dilated
