#include "study/charts.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <set>

#include "base/status.hpp"
#include "study/figures.hpp"

namespace gdi::study {
namespace {

constexpr double kChartWidth = 480;
constexpr double kRightEdge = kChartWidth - 22;
// Below the plot, for the ticks' labels and the axis's title.
constexpr double kFoot = 40;

// The style sheet has this many colours. It is coprime with the number of shapes, so 35 series all differ.
constexpr size_t kColours = 7;
constexpr std::array<const char*, 5> kShapes = {
    "m-4 0a4 4 0 1 0 8 0a4 4 0 1 0-8 0z",
    "m-3.6-3.6h7.2v7.2h-7.2z",
    "m0-4.8l4.6 8.2h-9.2z",
    "m0-5l5 5l-5 5l-5-5z",
    "m0 4.8l4.6-8.2h-9.2z",
};

Html styled(const Look& look, const Html& content) {
    return Html::of("<g class=\"s{}{}\">{}</g>\n", look.series % kColours, look.emulated ? " emulated" : "", content);
}

Html marker(const Look& look, double x, double y, std::string_view tip = "") {
    return Html::of(R"(<path class="mark" d="M{:.1f} {:.1f}{}">{}</path>)", x, y,
                    kShapes.at(look.series % kShapes.size()),
                    tip.empty() ? Html() : Html::of("<title>{}: {}</title>", look.label, tip));
}

Html label_at(double x, double y, const char* style, std::string_view text) {
    return Html::of(R"(<text class="{}" x="{:.1f}" y="{:.1f}">{}</text>)", style, x, y, text);
}

Html rule(const char* style, double x1, double y1, double x2, double y2) {
    return Html::of(R"(<path class="{}" d="M{:.1f} {:.1f}L{:.1f} {:.1f}"/>)", style, x1, y1, x2, y2);
}

Html framed(std::string_view title, double height, const Html& content) {
    return Html::of(
        "<figure><figcaption>{0}</figcaption><svg role=\"img\" aria-label=\"{0}\" viewBox=\"0 0 {1} "
        "{2}\">\n{3}</svg></figure>\n",
        title, kChartWidth, height, content);
}

std::string power_of_ten(int exponent) {
    if (exponent < -4 || exponent >= 12) return fmt::format("1e{}", exponent);
    if (exponent < 0) return fmt::format("{:.{}f}", std::pow(10.0, exponent), -exponent);
    return fmt::format("{:.0f}{}", std::pow(10.0, exponent % 3),
                       std::array{"", "k", "M", "G"}.at(static_cast<size_t>(exponent / 3)));
}

// Whole decades that hold all the values, laid between two coordinates.
class Axis {
public:
    Axis(double from, double to) : from_(from), to_(to) {}

    void include(double value) {
        if (value <= 0) return;
        low_ = std::min(low_, static_cast<int>(std::floor(std::log10(value))));
        high_ = std::max(high_, static_cast<int>(std::floor(std::log10(value))) + 1);
    }
    bool empty() const { return high_ < low_; }
    double at(double value) const { return at_power(std::clamp<double>(std::log10(value), low_, high_)); }

    Html draw_across(double top, double bottom, std::string_view title) const {
        Html html = label_at((from_ + to_) / 2, bottom + 34, "middle", title);
        for (int power = low_; power <= high_; power += stride()) {
            html += rule("grid", at_power(power), top, at_power(power), bottom);
            html += label_at(at_power(power), bottom + 16, "middle", power_of_ten(power));
        }
        return html;
    }
    Html draw_upright(double left, double right) const {
        Html html;
        for (int power = low_; power <= high_; power += stride()) {
            html += rule("grid", left, at_power(power), right, at_power(power));
            html += label_at(left - 6, at_power(power) + 4, "end", power_of_ten(power));
        }
        return html;
    }

private:
    double at_power(double power) const { return from_ + (to_ - from_) * (power - low_) / (high_ - low_); }
    int stride() const { return (high_ - low_ + 9) / 10; }

    double from_;
    double to_;
    int low_ = 1000;
    int high_ = -1000;
};

std::string shortened(std::string_view text) {
    constexpr size_t kLongest = 40;
    if (text.size() <= kLongest) return std::string(text);
    // The end tells runs of one name apart.
    size_t tail = text.size() - 12;
    while (tail < text.size() && utf8_length(text.substr(tail)) == 0) ++tail;
    return fmt::format("{}…{}", utf8_prefix(text, kLongest - 14), text.substr(tail));
}

Html histogram_bars(const Latency& latency, const Axis& axis, double base, double height) {
    uint64_t tallest = 1;
    for (const Bin& bin : latency.histogram) tallest = std::max(tallest, bin.count);
    std::string path;
    for (const Bin& bin : latency.histogram) {
        if (bin.count == 0 || bin.from <= 0 || bin.from > latency.p999) continue;
        const double bar = std::max(1.0, height * static_cast<double>(bin.count) / static_cast<double>(tallest));
        path += fmt::format("M{:.1f} {}v-{:.1f}H{:.1f}V{}z", axis.at(bin.from), base, bar, axis.at(bin.to), base);
    }
    return Html::of(R"(<path class="bars" d="{}"/>)", path);
}

}  // namespace

Html swatch(const Look& look) {
    Html content = rule("line", 0, 6, 28, 6);
    content += marker(look, 14, 6);
    return Html::of(R"(<svg class="swatch" aria-hidden="true" viewBox="0 0 28 12">{}</svg>)", styled(look, content));
}

Html curve_chart(std::string_view title, std::string_view unit, std::span<const Series> all) {
    constexpr double kLeft = 46;
    constexpr double kTop = 24;
    constexpr double kBottom = 250;
    constexpr double kInset = 10;
    constexpr double kLabelRoom = 44;
    Axis values(kBottom, kTop);
    std::set<double> sizes;
    for (const Series& series : all) {
        for (const Point& point : series.points) {
            if (point.x <= 0 || point.y <= 0) continue;
            values.include(point.y);
            sizes.insert(point.x);
        }
    }
    if (values.empty()) return {};
    const double octaves = std::max(1.0, std::log2(*sizes.rbegin() / *sizes.begin()));
    const auto x_of = [&](double size) {
        return kLeft + kInset + (kRightEdge - kLeft - 2 * kInset) * std::log2(size / *sizes.begin()) / octaves;
    };
    const auto size_label = [](double size) { return size_text(static_cast<uint64_t>(std::min(size, 1e18))); };

    Html html = values.draw_upright(kLeft, kRightEdge);
    html += label_at(4, 11, "start", unit);
    html += label_at((kLeft + kRightEdge) / 2, kBottom + 34, "middle", "size");
    double free_from = 0;
    for (const double size : sizes) {
        if (x_of(size) < free_from) continue;
        html += rule("grid", x_of(size), kBottom, x_of(size), kBottom + 4);
        html += label_at(x_of(size), kBottom + 17, "middle", size_label(size));
        free_from = x_of(size) + kLabelRoom;
    }
    for (const Series& series : all) {
        std::string path;
        Html marks;
        for (const auto [size, value] : series.points) {
            if (size <= 0 || value <= 0) continue;
            path += fmt::format("{}{:.1f} {:.1f}", path.empty() ? 'M' : 'L', x_of(size), values.at(value));
            marks += marker(series.look, x_of(size), values.at(value),
                            fmt::format("{} {} at {}", figure(value), unit, size_label(size)));
        }
        if (!path.empty()) html += styled(series.look, Html::of(R"(<path class="line" d="{}"/>{})", path, marks));
    }
    return framed(title, kBottom + kFoot, html);
}

Html dot_chart(std::string_view title, std::string_view unit, std::span<const std::string> categories,
               std::span<const Series> all) {
    constexpr double kLeft = 104;
    // Each series has a lane of its own within a category, so that equal values do not hide each other.
    constexpr double kLane = 7;
    Axis values(kLeft, kRightEdge);
    for (const Series& series : all) {
        for (const Point& point : series.points) values.include(point.y);
    }
    if (values.empty()) return {};
    const double band = 20 + kLane * static_cast<double>(all.size() - 1);
    const double bottom = band * static_cast<double>(categories.size());
    Html html = values.draw_across(0, bottom, unit);
    for (size_t i = 0; i < categories.size(); ++i) {
        const double top = band * static_cast<double>(i);
        html += rule("grid", 0, top + band, kRightEdge, top + band);
        html += label_at(0, top + band / 2 + 4, "name", shortened(categories[i]));
    }
    double lane = 10;
    for (const Series& series : all) {
        Html marks;
        for (const auto [category, value] : series.points) {
            if (value > 0)
                marks += marker(series.look, values.at(value), band * category + lane,
                                fmt::format("{} {}", figure(value), unit));
        }
        html += styled(series.look, marks);
        lane += kLane;
    }
    return framed(title, bottom + kFoot, html);
}

Html histogram_chart(std::string_view title, std::span<const Distribution> all) {
    constexpr double kLeft = 18;
    constexpr double kRow = 46;
    constexpr double kTallest = 26;
    Axis times(kLeft, kRightEdge);
    for (const Distribution& one : all) {
        times.include(one.latency->min);
        times.include(one.latency->p999);
    }
    if (times.empty()) return {};
    const double bottom = kRow * static_cast<double>(all.size());
    Html html = times.draw_across(0, bottom, "µs");
    double base = 0;
    for (const auto& [look, latency] : all) {
        base += kRow;
        html += rule("base", kLeft, base, kRightEdge, base);
        html += styled(look, histogram_bars(*latency, times, base, kTallest));
        html += label_at(kLeft + 4, base - kTallest - 4, "name", shortened(look.label));
        html += label_at(kRightEdge - 4, base - kTallest - 4, "end", fmt::format("median {} µs", figure(latency->p50)));
    }
    return framed(title, bottom + kFoot, html);
}

}  // namespace gdi::study
