// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

// What happens at a junction of a label image, as a table of the 256 patterns of its pixels.

#ifndef OPENCV_DILATED_CONTOURS_JUNCTIONS_HPP
#define OPENCV_DILATED_CONTOURS_JUNCTIONS_HPP

#include "trace/scan_kernels.hpp"

#include <array>

// Four pixels meet at a junction, and a border runs between any two neighbours that differ. Each border is walked
// twice, once for either label, always with that label on the left hand.
//
//   a | b      1 | 2      Label 1 arrives heading UP, and leaves heading UP.
//   --+--        +--      Label 2 arrives heading DOWN, and leaves heading RIGHT.
//   c | d      1 | 3      Label 3 arrives heading LEFT, and leaves heading DOWN.
//
// A loop that arrives looks at the two pixels in front of it: the one *ahead* on its left hand, and the *diagonal* one.
// If both have its label, it turns to its right. If only the one ahead has, it goes straight on. If neither has, it
// turns to its left, around its own pixel. If only the diagonal one has, the connectivity decides: 8 turns right, and 4
// left.
//
// The invariant is that every way in leads to exactly one way out, and no two to the same. So following the turns
// always closes a loop. Only equality matters, which is why one table serves any number of labels.

namespace cv::dilated {

//! The pattern of a junction at the edge of an image whose every label is traced. What is outside the image counts as
//! one more label, which is not.
inline unsigned withOutside(unsigned pattern, bool above, bool below, bool left, bool right)
{
    const bool a = above || left, b = above || right, c = below || left, d = below || right;
    const auto pair = [pattern](bool one, bool other, Pattern bit) {
        return one || other ? flagIf(one && other, bit) : pattern & bit;
    };
    return pair(a, b, AB) | pair(b, c, BC) | pair(c, d, CD) | pair(a, d, AD) | pair(a, c, AC) | pair(b, d, BD) |
           flagIf(c, C_IS_BACKGROUND) | flagIf(d, D_IS_BACKGROUND);
}

enum LoopKind : unsigned
{
    OUTER = 1,
    HOLE = 2
};

//! A loop's first corner in raster order has one leg to the right and one down, and the loop does not go up from the
//! other end of the former. So it takes two neighbouring junctions to tell where a loop may start.
struct Junction
{
    uchar turns[HEADINGS]; //!< by the heading on arrival, the heading on leaving
    uchar codes[HEADINGS]; //!< by the heading on leaving, the JunctionCode
    uchar mayStart;        //!< the LoopKinds that have such a corner here
    uchar mayStartOnLeft;  //!< the LoopKinds that do not go up from here, if they pass the junction on the left
    PackedPoint wayCounts; //!< as x, how many ways out are horizontal; as y, how many are vertical
};

constexpr Junction describeJunction(unsigned pattern, bool joinsDiagonals)
{
    const auto has = [pattern](unsigned bits) { return (pattern & bits) != 0; };
    const auto turn = [=](unsigned ahead, unsigned diagonal, Heading straight, Heading left, Heading right) {
        if (has(diagonal) && (has(ahead) || joinsDiagonals))
            return uchar(right);
        return uchar(has(ahead) ? straight : left);
    };
    Junction junction{};
    junction.turns[LEFT] = turn(CD, AD, LEFT, DOWN, UP);    // for the label of d
    junction.turns[RIGHT] = turn(AB, AD, RIGHT, UP, DOWN);  // of a
    junction.turns[DOWN] = turn(BD, BC, DOWN, RIGHT, LEFT); // of b
    junction.turns[UP] = turn(AC, BC, UP, LEFT, RIGHT);     // of c

    if (!has(BD) && junction.turns[LEFT] == DOWN && !has(D_IS_BACKGROUND))
        junction.mayStart |= OUTER;
    if (!has(CD) && junction.turns[UP] == RIGHT && !has(C_IS_BACKGROUND))
        junction.mayStart |= HOLE;
    if (has(AB) || junction.turns[DOWN] != LEFT)
        junction.mayStartOnLeft |= OUTER;
    if (junction.turns[RIGHT] != UP)
        junction.mayStartOnLeft |= HOLE;

    const unsigned horizontal = (has(AC) ? 0 : 1) + (has(BD) ? 0 : 1), vertical = (has(AB) ? 0 : 1) + (has(CD) ? 0 : 1);
    junction.wayCounts = horizontal * UNIT_X + vertical * UNIT_Y;

    const bool isCheckered = pattern % C_IS_BACKGROUND == (AD | BC);
    for (const Heading heading : {LEFT, RIGHT, DOWN, UP})
    {
        const unsigned ownDiagonal = heading == LEFT || heading == RIGHT ? BC : AD;
        unsigned code = horizontal + vertical > 2 ? NODE : 0U;
        if (horizontal + vertical == 4 && has(ownDiagonal))
            code |= PINCH;
        if (isCheckered)
            code = !has(C_IS_BACKGROUND) && !has(D_IS_BACKGROUND) ? code | DOUBLE_PINCH : SADDLE;
        junction.codes[heading] = uchar(code | heading);
    }
    return junction;
}

constexpr std::array<Junction, PATTERNS> describeJunctions(bool joinsDiagonals)
{
    std::array<Junction, PATTERNS> all{};
    for (unsigned pattern = 0; pattern < PATTERNS; ++pattern)
        all[pattern] = describeJunction(pattern, joinsDiagonals);
    return all;
}

inline constexpr auto JUNCTIONS_OF_4 = describeJunctions(false), JUNCTIONS_OF_8 = describeJunctions(true);

} // namespace cv::dilated

#endif
