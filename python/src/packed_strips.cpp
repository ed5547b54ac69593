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

//! Calls `archive` with every member, for writing or reading.
template <class Strips, class Archive>
void transfer(Strips& strips, Archive& archive)
{
    archive.values(strips.top, strips.bottom, strips.connectivity, strips.level);
    for (auto* row : {&strips.first, &strips.last})
    {
        archive.optional(row->background);
        archive.items(row->labels);
    }
    archive.size(strips.open.strands);
    for (auto& strand : strips.open.strands)
    {
        archive.values(strand.entry, strand.exit, strand.piece);
        archive.items(strand.reversedFront);
        archive.items(strand.back);
    }
    archive.size(strips.open.pieces);
    for (auto& piece : strips.open.pieces)
    {
        archive.values(piece.label);
        archive.items(piece.closed.corners);
        archive.items(piece.closed.ends);
    }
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
    void size(const std::vector<T>& all)
    {
        values(all.size());
    }

    template <class T>
    void items(const std::vector<T>& all)
    {
        size(all);
        bytes.append(reinterpret_cast<const char*>(all.data()), sizeof(T) * all.size());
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

    template <class T>
    void size(std::vector<T>& all)
    {
        size_t count = 0;
        values(count);
        require(count <= bytes.size());
        all.resize(count);
    }

    template <class T>
    void items(std::vector<T>& all)
    {
        size(all);
        read(all.data(), sizeof(T) * all.size());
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

//! What joining relies on to stay within its arrays.
void checkStructure(const OpenStrips& strips)
{
    constexpr std::int64_t MOST_ROWS = std::int64_t(1) << 52; // beyond it, a double holds no half pixels
    require(strips.top >= 0 && strips.top < strips.bottom && strips.bottom < MOST_ROWS);
    require((strips.connectivity == 4 || strips.connectivity == 8) && !std::isnan(strips.level));
    require(strips.cols() > 0 && strips.first.labels.size() == strips.last.labels.size());
    std::vector<LoopCorner> path;
    for (const Strand& strand : strips.open.strands)
    {
        require(strand.piece < strips.open.pieces.size());
        const auto cornerAt = [&](Strand::End end) {
            require(end.isAtBottom == 0 || end.isAtBottom == 1);
            return LoopCorner{end.isAtBottom ? strips.bottom : strips.top, end.x, 0};
        };
        path.assign(1, cornerAt(strand.entry));
        path.insert(path.end(), strand.reversedFront.rbegin(), strand.reversedFront.rend());
        path.insert(path.end(), strand.back.begin(), strand.back.end());
        path.push_back(cornerAt(strand.exit));
        require(isPath(path, strips) && path[1].x == path[0].x && path.end()[-2].x == path.back().x);
    }
    for (const OpenPiece& piece : strips.open.pieces)
    {
        const CornerLoops& loops = piece.closed;
        require(loops.corners.size() == loops.beginOf(loops.ends.size()));
        for (size_t loop = 0; loop < loops.ends.size(); ++loop)
        {
            const size_t begin = loops.beginOf(loop), end = loops.ends[loop];
            require(end <= loops.corners.size() && end >= begin + 4);
            path.assign(loops.corners.data() + begin, loops.corners.data() + end);
            path.push_back(loops.corners[begin]);
            require(isPath(path, strips));
        }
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
    transfer(strips, writer);
    return seal(writer.bytes);
}

OpenStrips unpack(std::string_view packed)
{
    Reader reader{unseal(packed)};
    OpenStrips strips;
    transfer(strips, reader);
    require(reader.bytes.empty());
    checkStructure(strips);
    return strips;
}

} // namespace extension
