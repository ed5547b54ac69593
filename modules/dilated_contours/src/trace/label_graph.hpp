// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

// Lists the junctions of a label image and links them.

#ifndef OPENCV_DILATED_CONTOURS_LABEL_GRAPH_HPP
#define OPENCV_DILATED_CONTOURS_LABEL_GRAPH_HPP

#include "trace/graph.hpp"

namespace cv::dilated {

//! A junction is a corner at which a border turns or borders meet. Place 4 j + heading is the way out of junction j,
//! and belongs to the label on its left. Its link is the way out of the next junction.
class LabelGraph : public Graph
{
public:
    enum Heading
    {
        LEFT,
        RIGHT,
        DOWN,
        UP,
        HEADINGS
    };

    void bind(const BandJob& job);
    void beginStrip();
    //! Adds row `y`, and returns 1.
    int addRows(int y, int most);
    void endStrip();

    std::size_t bytes() const;
    std::size_t stepCount(Detail::Kind kind) const
    {
        return stretchCount + (kind == Detail::JUNCTIONS ? lineCount : 0);
    }
    const Label* candidateLabels() const { return labels.data(); }

    //! See MaskGraph::Paths. Each seam line has two numbers, one for either side. Outside the strip, a loop ends at a
    //! way out to the LEFT.
    struct Paths
    {
        const Corner* corners;
        int* links;
        const uchar* codes;
        int firstInside, endInside;

        static bool isVertical(int place) { return place & DOWN; }
        bool isInside(int place) const { return unsigned(place - firstInside) < unsigned(endInside - firstInside); }
        bool isBelow(int place) const { return place >= endInside; }
        int lineAt(int outside) const
        {
            return isBelow(outside) ? (outside - endInside) / 2 : (outside - HEADINGS) / 2 + 1;
        }
        int seamPlace(int line, bool fromBelow) const
        {
            return line / 2 * HEADINGS + (fromBelow ? endInside + UP : HEADINGS + DOWN);
        }
        bool isTraced(int line, bool fromBelow) const { return codes[seamPlace(line, fromBelow) / HEADINGS]; }

        template <Detail::Kind Kind>
        int enter(int line, bool fromBelow, int mark) const
        {
            int place = std::exchange(links[seamPlace(line, fromBelow)], mark);
            while (Kind != Detail::JUNCTIONS && isVertical(place))
                place = std::exchange(links[place], mark);
            return place;
        }

        template <Detail::Kind Kind>
        int startOf(const Candidate& head) const
        {
            int place = head.place;
            while (Kind != Detail::JUNCTIONS && isVertical(place))
                place = links[place];
            return place;
        }

        Stretch walkStretch(int& place, int mark) const
        {
            const Corner first = corners[unsigned(place) / HEADINGS];
            const bool isLeft = !(place & RIGHT);
            do
                place = std::exchange(links[place], mark);
            while (!isVertical(place));
            const Corner end = corners[unsigned(place) / HEADINGS];
            const Stretch stretch{end, distance(xOf(first), xOf(end)), isLeft, bool(place & 1)};
            do
                place = std::exchange(links[place], mark);
            while (isVertical(place));
            return stretch;
        }

        void walkJunctions(int& place, int mark, Step*& step) const
        {
            setStep(*step++, corners[unsigned(place) / HEADINGS], codes[unsigned(place) / HEADINGS]);
            place = std::exchange(links[place], mark);
        }
    };
    Paths paths() const
    {
        return {corners.data(), links.data(), codes.data(), HEADINGS * firstInside, HEADINGS * size};
    }

private:
    //! A private copy, so that a row cannot change between the questions that are asked of it.
    struct Row
    {
        Buffer<uchar> padded; //!< with a pixel of the background at either end
        Buffer<Word> changes; //!< the columns that differ from their left neighbour, and both ends
        bool isOutside = false;

        static constexpr int MARGIN = 64; //!< bytes, which also align the pixels with the cache

        uchar* bytes() const { return alignPtr(padded.data() + sizeof(Label), MARGIN); }

        template <class Pixel>
        Pixel* pixels() const
        {
            return reinterpret_cast<Pixel*>(bytes());
        }
    };

    //! A run's end, in a hash table by label.
    struct RunEnd
    {
        int y, x;
    };

    template <class Call>
    void withPixelType(const Call& call);
    template <class Pixel>
    void readRow(int y, Row& row);
    template <class Pixel, class Visit>
    void forEachLine(const Visit& visit);
    int listJunctions(int y);
    template <class Pixel, bool TracesAll>
    void linkRow(int end);
    template <class Pixel>
    Pixel surround(std::ptrdiff_t x, Pixel& a, Pixel& b, Pixel& c, Pixel& d) const;
    template <class Pixel>
    void addCandidate(int junction, bool isHole);
    template <class Pixel>
    int previousRunEnd(int x, int y);
    void reserveJunctions(std::int64_t count);

    const BandJob* job = nullptr;
    int cols = 0, stride = 0;
    bool tracesAll = false;
    Label background = 0;
    Row above, below;
    Buffer<Word> differences;
    Buffer<int> open;    // for each column that has a line, the place to which walking up that line leads
    Buffer<uchar> codes; // a JunctionCode; for a seam line, whether the side that enters the strip is traced
    Buffer<int> heads;   // of one row: a junction's first place, plus the kinds of loop that may start there
    std::vector<Label> labels;
    std::size_t stretchCount = 0, lineCount = 0; // of the ways out, which bounds the steps

    std::vector<RunEnd> runEnds;
    RunEnd lastHashed{};
};

} // namespace cv::dilated

#endif
