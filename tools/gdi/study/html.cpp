#include "study/html.hpp"

#include <array>

#include "base/status.hpp"
#include "study/figures.hpp"

namespace gdi::study {
namespace {

// Control characters, and those that turn the direction of the text after them.
bool is_unshowable(std::string_view character) {
    const auto between = [&](std::string_view first, std::string_view last) {
        return character >= first && character <= last;
    };
    const auto encoded = [](char middle, char last) { return std::string{'\xE2', middle, last}; };
    if (character.size() == 1)
        return (character[0] < ' ' && character != "\n" && character != "\t") || character == "\x7F";
    return between("\xC2\x80", "\xC2\x9F") || between(encoded('\x80', '\xAA'), encoded('\x80', '\xAE')) ||
           between(encoded('\x81', '\xA6'), encoded('\x81', '\xA9'));
}

std::string_view escaped(std::string_view character) {
    if (character.empty() || is_unshowable(character)) return "\uFFFD";
    switch (character[0]) {
        case '&':
            return "&amp;";
        case '<':
            return "&lt;";
        case '>':
            return "&gt;";
        case '"':
            return "&quot;";
        case '\'':
            return "&#39;";
        default:
            return character;
    }
}

}  // namespace

Html::Html(std::string_view text) {
    while (!text.empty()) {
        const size_t length = utf8_length(text);
        markup_ += escaped(text.substr(0, length));
        text.remove_prefix(std::max<size_t>(length, 1));
    }
}

Table::Table(Html caption, std::string_view corner, Kind kind) : caption_(std::move(caption)), kind_(kind) {
    column(corner);
}

void Table::column(const Html& title, std::string_view unit) {
    head_ +=
        Html::of(R"(<th scope="col">{}{}</th>)", title, unit.empty() ? Html() : Html::of("<small>{}</small>", unit));
}

void Table::row(const Html& title) {
    rows_.push_back(Html::of(R"(<th scope="row">{}</th>)", title));
}

void Table::cell(const Html& content) {
    rows_.back() += Html::of("<td>{}</td>", content);
}

void Table::number(double value) {
    cell(value > 0 ? figure(value) : "–");
}

Html Table::finish() const {
    if (rows_.empty()) return {};
    Html body;
    for (const Html& row : rows_) body += Html::of("<tr>{}</tr>\n", row);
    return Html::of("<div class=\"table\"><table class=\"{}\">{}{}\n<tbody>{}</tbody></table></div>\n",
                    std::array{"figures", "words", "facts"}.at(static_cast<size_t>(kind_)),
                    caption_.empty() ? Html() : Html::of("<caption>{}</caption>", caption_),
                    kind_ == Kind::facts ? Html() : Html::of("<thead><tr>{}</tr></thead>", head_), body);
}

}  // namespace gdi::study
