// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

#include "precomp.hpp"

#include "draw/shapes.hpp"
#include "support/scratch.hpp"

namespace cv::dilated {
namespace {

constexpr int FINEST_SHIFT = 16;

//! Cuts the side to low <= y <= high; returns whether any of it is left.
bool clipRows(Point2d& from, Point2d& to, double low, double high)
{
    if (std::max(from.y, to.y) < low || std::min(from.y, to.y) > high)
        return false;
    const auto clip = [low, high, whole = std::pair(from, to)](Point2d end) {
        const double y = std::clamp(end.y, low, high);
        return y == end.y ? end : Point2d(crossingAt(whole.first, whole.second, y), y);
    };
    from = clip(from);
    to = clip(to);
    return true;
}

//! line() takes fixed-point integers. This clips to where a line can still show, and keeps the fraction bits that fit.
struct Pen
{
    Pen(Mat& image_, const Scalar& color_, int thickness_, int lineType_)
        : image(image_), color(color_), thickness(thickness_), lineType(lineType_)
    {
        while (shift > 0 && std::ldexp(std::max(image.rows, image.cols) + margin(), shift) > INT_MAX)
            --shift;
    }

    double margin() const { return thickness + 2; }

    void draw(Point2d from, Point2d to) const
    {
        if (!clipRows(from, to, -margin(), image.rows + margin()))
            return;
        Point2d turnedFrom(from.y, from.x), turnedTo(to.y, to.x);
        if (!clipRows(turnedFrom, turnedTo, -margin(), image.cols + margin()))
            return;
        const auto fixedPoint = [this](Point2d turned) { return Point(Point2d(turned.y, turned.x) * (1 << shift)); };
        line(image, fixedPoint(turnedFrom), fixedPoint(turnedTo), color, thickness, lineType, shift);
    }

    Mat& image;
    Scalar color;
    int thickness, lineType, shift = FINEST_SHIFT;
};

//! The pixels that line() sets for short, thin sides between half pixels. A call of it costs ten times as much as
//! setting them. They are learnt from it as they are needed, since OpenCV's releases round differently.
class Stamps
{
public:
    static constexpr std::size_t KEPT_BYTES = 1 << 20;
    static constexpr int REACH = 24; //!< in half pixels
    static constexpr int LEAST_PIXELS = 3;

    struct Stamp
    {
        uchar count; //!< 0 until it is learnt
        struct
        {
            schar x, y;
        } pixels[REACH + 7]; //!< from the pixel of the start; the last is repeated up to LEAST_PIXELS
    };

    void use(int newLineType)
    {
        if (lineType == newLineType)
            return;
        stamps.assign(size_t(4) * SPAN * SPAN, {});
        lineType = newLineType; // only now, since the line above may throw
    }

    //! Both arguments are in half pixels.
    const Stamp& get(Point start, Point way)
    {
        Stamp& stamp = stamps[((way.y + REACH) * SPAN + way.x + REACH) * 4 + (start.y & 1) * 2 + (start.x & 1)];
        if (stamp.count == 0)
            learn(stamp, {start.x & 1, start.y & 1}, way);
        return stamp;
    }

    size_t bytes() const { return bytesOf(stamps); }

private:
    static constexpr int SPAN = 2 * REACH + 1;

    //! It allocates nothing, so that a lack of memory cannot stop an outline halfway.
    void learn(Stamp& stamp, Point fraction, Point way) const
    {
        constexpr int CENTRE = REACH / 2 + 2, WIDTH = 2 * CENTRE + 1, HALF = 1 << (FINEST_SHIFT - 1);
        uchar isSet[WIDTH][WIDTH] = {};
        Mat canvas(WIDTH, WIDTH, CV_8U, isSet);
        const Point from = Point(2 * CENTRE, 2 * CENTRE) + fraction;
        line(canvas, from * HALF, (from + way) * HALF, 1, 1, lineType, FINEST_SHIFT);
        size_t count = 0;
        for (int y = 0; y < WIDTH; ++y)
        {
            for (int x = 0; x < WIDTH; ++x)
            {
                if (!isSet[y][x])
                    continue;
                CV_Assert(count < std::size(stamp.pixels));
                stamp.pixels[count++] = {schar(x - CENTRE), schar(y - CENTRE)};
            }
        }
        CV_Assert(count > 0);
        for (; count < LEAST_PIXELS; ++count)
            stamp.pixels[count] = stamp.pixels[count - 1];
        stamp.count = uchar(count);
    }

    std::vector<Stamp> stamps;
    int lineType = 0;
};

//! Draws thin sides with a pen. Steps of one pixel that go straight on become one line, which sets the same pixels. An
//! object at the border of the image has hundreds of them, and no stamp fits there.
class JoiningPen
{
public:
    explicit JoiningPen(const Pen& pen_) : pen(pen_) {}

    void draw(Point2d from, Point2d to)
    {
        if (!isUnclippedStep(from, to))
            return pen.draw(from, to);
        if (from != end || to - from != step)
        {
            finish();
            start = from;
            step = to - from;
        }
        end = to;
    }

    //! Draws what has been held back.
    void finish()
    {
        if (start != end)
            pen.draw(start, end);
        start = end;
    }

private:
    //! line() would round a side differently if it cut off an end.
    bool isUnclippedStep(Point2d from, Point2d to) const
    {
        const auto isStep = [](double a, double b, int size) {
            return std::abs(a - b) == 1 && std::min(a, b) >= 0 && std::max(a, b) <= size - 1;
        };
        return (from.y == to.y && isStep(from.x, to.x, pen.image.cols)) ||
               (from.x == to.x && isStep(from.y, to.y, pen.image.rows));
    }

    const Pen& pen;
    Point2d start, end, step;
};

//! A PixelSize of 0 stands for any.
template <size_t PixelSize>
void outlineWithStamps(const Pen& pen, const Shapes& shapes)
{
    const Scratch<Stamps> stamps;
    stamps->use(pen.lineType);
    const Mat brush(1, 1, pen.image.type(), pen.color);
    const auto size = std::ptrdiff_t(PixelSize ? PixelSize : brush.elemSize()),
               step = std::ptrdiff_t(pen.image.step[0]);
    uchar paint[PixelSize ? PixelSize : sizeof(Scalar)], *const pixels = pen.image.data;
    std::memcpy(paint, brush.data, size_t(size));

    struct End
    {
        const Point2d* exact;
        int x, y; // in half pixels; x is negative unless it is on the lattice, so far inside that line() does not clip
    };
    const auto prepare = [last = Point2d(pen.image.cols - 2, pen.image.rows - 2)](const Point2d& point) {
        if (point.x < 1 || point.y < 1 || point.x > last.x || point.y > last.y)
            return End{&point, -1, 0};
        const int x = int(2 * point.x), y = int(2 * point.y);
        return End{&point, x < 2 * point.x || y < 2 * point.y ? -1 : x, y}; // int() rounds down here
    };
    JoiningPen joiningPen(pen);
    shapes.forEachSide(prepare, [&](End from, End to) {
        const Point way(to.x - from.x, to.y - from.y);
        const auto isInReach = [](int length) { return length >= -Stamps::REACH && length <= Stamps::REACH; };
        if (from.x < 0 || to.x < 0 || !isInReach(way.x) || !isInReach(way.y))
            return joiningPen.draw(*from.exact, *to.exact);
        const Stamps::Stamp& stamp = stamps->get({from.x, from.y}, way);
        uchar* const start = pixels + (from.y >> 1) * step + (from.x >> 1) * size;
        const auto set = [&](int i) {
            std::memcpy(start + stamp.pixels[i].y * step + stamp.pixels[i].x * size, paint, size_t(size));
        };
        const int count = stamp.count;
        for (int i = 0; i < Stamps::LEAST_PIXELS; ++i)
            set(i);
        for (int i = Stamps::LEAST_PIXELS; i < count; ++i)
            set(i);
    });
    joiningPen.finish();
}

} // namespace

void outlineShapes(Mat& image, const Shapes& shapes, const Scalar& color, int thickness, int lineType)
{
    const Pen pen(image, color, thickness, lineType);
    const auto [narrowest, widest] = std::minmax(image.rows, image.cols);
    if (thickness > 1 || lineType == LINE_AA || narrowest < 3 || widest > INT_MAX / 4)
        shapes.forEachSide([](Point2d point) { return point; },
                           [&pen](Point2d from, Point2d to) { pen.draw(from, to); });
    else if (image.elemSize() == 1)
        outlineWithStamps<1>(pen, shapes);
    else if (image.elemSize() == 3)
        outlineWithStamps<3>(pen, shapes);
    else
        outlineWithStamps<0>(pen, shapes);
}

} // namespace cv::dilated
