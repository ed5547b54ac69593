// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

#include "packed_strips.hpp"

namespace extension {
namespace {

constexpr std::string_view RELEASE = "dilated-contours " DILATED_CONTOURS_VERSION "\n";

void require(bool isSound)
{
    if (!isSound)
    {
        CV_Error(cv::Error::StsBadArg, "The open polygons that a worker passed on are corrupt, or from another release "
                                       "than " DILATED_CONTOURS_VERSION ". Install the same release on every worker.");
    }
}

//! Each round can be undone, so a change within one word always changes the sum.
std::uint64_t checksumOf(std::string_view bytes)
{
    constexpr std::uint64_t ODD_FACTOR = 0x9E3779B97F4A7C15;
    std::uint64_t sum = bytes.size();
    while (!bytes.empty())
    {
        std::uint64_t word = 0;
        bytes.remove_prefix(bytes.copy(reinterpret_cast<char*>(&word), sizeof(word)));
        sum = (sum ^ word) * ODD_FACTOR;
        sum ^= sum >> 32;
    }
    return sum;
}

struct Writer
{
    std::string bytes;

    template <class... T>
    void values(const T&... all)
    {
        (bytes.append(reinterpret_cast<const char*>(&all), sizeof(all)), ...);
    }

    void optional(const std::optional<Label>& label) { values(int(label.has_value()), label.value_or(0)); }

    template <class T>
    void items(const T* begin, const T* end)
    {
        bytes.append(reinterpret_cast<const char*>(begin), sizeof(T) * size_t(end - begin));
    }

    //! Writes the corners from `span` to the end of their loop or list, and returns the span after them.
    const CornerSpan* corners(const CornerSpan* span)
    {
        const CornerSpan* end = span;
        size_t count = 0;
        for (bool isOver = false; end && !isOver; end = end->next)
        {
            count += size_t(end->end - end->begin);
            isOver = end->endsLoop;
        }
        values(count);
        for (; span != end; span = span->next)
            items(span->begin, span->end);
        return end;
    }
};

struct Reader
{
    std::string_view bytes;

    void read(void* to, size_t count)
    {
        require(count <= bytes.size());
        bytes.remove_prefix(bytes.copy(static_cast<char*>(to), count));
    }

    template <class... T>
    void values(T&... all)
    {
        (read(&all, sizeof(all)), ...);
    }

    void optional(std::optional<Label>& label)
    {
        int isSet = 0;
        values(isSet, label.emplace());
        if (!isSet)
            label.reset();
    }

    //! Of things that take at least a byte each.
    size_t count()
    {
        size_t number = 0;
        values(number);
        require(number <= bytes.size());
        return number;
    }

    //! Appends a counted list.
    template <class T>
    void items(std::vector<T>& all)
    {
        const size_t before = all.size(), added = count();
        all.resize(before + added);
        read(all.data() + before, sizeof(T) * added);
    }
};

//! Whether the corners lie within the strips, and each is along a row or a column from the one before.
bool isPath(const std::vector<LoopCorner>& corners, const OpenStrips& strips)
{
    const auto isOutside = [&](const LoopCorner& corner) {
        return corner.x < 0 || corner.x > strips.cols() || corner.y < strips.top || corner.y > strips.bottom;
    };
    const auto isNoLeg = [](const LoopCorner& from, const LoopCorner& to) {
        return (from.x == to.x) == (from.y == to.y);
    };
    return std::none_of(corners.begin(), corners.end(), isOutside) &&
           std::adjacent_find(corners.begin(), corners.end(), isNoLeg) == corners.end();
}

// The checks below are what joining relies on to stay within its arrays.

Strand readStrand(Reader& reader, OpenStrips& strips, std::vector<LoopCorner>& path)
{
    const auto cornerAt = [&](Strand::End end) {
        require(end.isAtBottom == 0 || end.isAtBottom == 1);
        return LoopCorner{end.isAtBottom ? strips.bottom : strips.top, end.x, 0};
    };
    Strand strand{};
    reader.values(strand.entry, strand.exit, strand.piece);
    require(strand.piece < strips.open.pieces.size());
    path.assign(1, cornerAt(strand.entry));
    reader.items(path);
    path.push_back(cornerAt(strand.exit));
    require(isPath(path, strips) && path[1].x == path[0].x && path.end()[-2].x == path.back().x);
    strand.corners = strips.open.store.copy(&path[1], &path.back());
    return strand;
}

//! A loop without corners ends the piece.
OpenPiece readPiece(Reader& reader, OpenStrips& strips, std::vector<LoopCorner>& path)
{
    OpenPiece piece{};
    reader.values(piece.label);
    for (;;)
    {
        path.clear();
        reader.items(path);
        if (path.empty())
            return piece;
        path.push_back(path[0]);
        require(path.size() > 4 && isPath(path, strips));
        piece.closed.append(strips.open.store.copy(path.data(), &path.back()));
        piece.closed.endLoop();
    }
}

} // namespace

std::string seal(std::string_view content)
{
    Writer writer{std::string(RELEASE)};
    writer.values(checksumOf(content));
    return std::move(writer.bytes.append(content));
}

std::string_view unseal(std::string_view packed)
{
    require(packed.substr(0, RELEASE.size()) == RELEASE);
    Reader reader{packed.substr(RELEASE.size())};
    std::uint64_t checksum = 0;
    reader.values(checksum);
    require(checksum == checksumOf(reader.bytes));
    return reader.bytes;
}

std::string pack(const OpenStrips& strips)
{
    Writer writer;
    writer.values(strips.top, strips.bottom, strips.connectivity, strips.level);
    for (const RimRow* row : {&strips.first, &strips.last})
    {
        writer.optional(row->background);
        writer.values(row->labels.size());
        writer.items(row->labels.data(), row->labels.data() + row->labels.size());
    }
    writer.values(strips.open.pieces.size());
    for (const OpenPiece& piece : strips.open.pieces)
    {
        writer.values(piece.label);
        for (const CornerSpan* loop = piece.closed.first; loop;)
            loop = writer.corners(loop);
        writer.corners(nullptr);
    }
    writer.values(strips.open.strands.size());
    for (const Strand& strand : strips.open.strands)
    {
        writer.values(strand.entry, strand.exit, strand.piece);
        writer.corners(strand.corners.first);
    }
    return seal(writer.bytes);
}

OpenStrips unpack(std::string_view packed)
{
    Reader reader{unseal(packed)};
    OpenStrips strips;
    reader.values(strips.top, strips.bottom, strips.connectivity, strips.level);
    for (RimRow* row : {&strips.first, &strips.last})
    {
        reader.optional(row->background);
        reader.items(row->labels);
    }
    constexpr std::int64_t MOST_ROWS = std::int64_t(1) << 52; // beyond it, a double holds no half pixels
    require(strips.top >= 0 && strips.top < strips.bottom && strips.bottom < MOST_ROWS);
    require((strips.connectivity == 4 || strips.connectivity == 8) && !std::isnan(strips.level));
    require(strips.cols() > 0 && strips.first.labels.size() == strips.last.labels.size());

    std::vector<LoopCorner> path;
    for (size_t left = reader.count(); left > 0; --left)
        strips.open.pieces.push_back(readPiece(reader, strips, path));
    for (size_t left = reader.count(); left > 0; --left)
        strips.open.strands.push_back(readStrand(reader, strips, path));
    require(reader.bytes.empty());
    strips.open.keptBytes = strips.open.store.bytes();
    return strips;
}

} // namespace extension
