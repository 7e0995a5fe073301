// Inline SVG. All axes are logarithmic, since providers differ by orders of magnitude.
//
// Colour never stands alone: a series also has a shape, and an emulated one is dashed and hollow.
#pragma once

#include <span>

#include "study/html.hpp"
#include "study/measurements.hpp"

namespace gdi::study {

struct Look {
    size_t series = 0;
    bool emulated = false;
    std::string label;
};

// The series' marker on a piece of its line, to stand in text.
Html swatch(const Look& look);

struct Point {
    double x = 0;
    double y = 0;
};
struct Series {
    Look look;
    std::vector<Point> points;
};
struct Distribution {
    Look look;
    const Latency* latency = nullptr;
};

// Each leaves out what is 0, and is empty if nothing is left.

// Values over sizes in bytes.
Html curve_chart(std::string_view title, std::string_view unit, std::span<const Series> all);
// A line for each category. A point's x is the category's index.
Html dot_chart(std::string_view title, std::string_view unit, std::span<const std::string> categories,
               std::span<const Series> all);
// One histogram under the other, on one axis.
Html histogram_chart(std::string_view title, std::span<const Distribution> all);

}  // namespace gdi::study
