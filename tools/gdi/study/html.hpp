// Markup as a type of its own, so that text cannot get into the page unescaped.
#pragma once

#include <fmt/core.h>

#include <string>
#include <vector>

namespace gdi::study {

class Html {
public:
    Html() = default;
    // Shows as it is, between tags or in a quoted attribute. What a page cannot show, or would obey, becomes U+FFFD.
    Html(std::string_view text);
    Html(const std::string& text) : Html(std::string_view(text)) {}
    Html(const char* text) : Html(std::string_view(text)) {}

    // Only a literal can be markup.
    struct Pattern {
        consteval Pattern(const char* literal) : text(literal) {}
        const char* text;
    };
    // Formats as fmt does. Arguments that are neither Html nor numbers are text.
    template <class... Args>
    static Html of(Pattern pattern, const Args&... args) {
        Html html;
        html.markup_ = fmt::format(fmt::runtime(pattern.text), argument(args)...);
        return html;
    }

    Html& operator+=(const Html& more) {
        markup_ += more.markup_;
        return *this;
    }
    bool empty() const { return markup_.empty(); }
    const std::string& markup() const { return markup_; }

private:
    template <class T>
    static auto argument(const T& value) {
        if constexpr (std::is_arithmetic_v<T>) {
            return value;
        } else {
            return Html(value).markup_;
        }
    }

    std::string markup_;
};

class Table {
public:
    // Figures and words are aligned differently. Facts are one column of words, which needs no heading.
    enum class Kind : uint8_t { figures, words, facts };

    Table(Html caption, std::string_view corner, Kind kind = Kind::figures);
    // All columns come first.
    void column(const Html& title, std::string_view unit = "");
    void row(const Html& title);
    void cell(const Html& content);
    // A dash for 0, which stands for what was not measured.
    void number(double value);
    // Empty if it has no row.
    Html finish() const;

private:
    Html caption_;
    Kind kind_;
    Html head_;
    std::vector<Html> rows_;
};

}  // namespace gdi::study
