#include "analytics/results/listing.hpp"

#include <charconv>
#include <cmath>

#include "analytics/projection/id_order.hpp"

namespace gdi::analytics {
namespace {

constexpr uint64_t kListingPiece = uint64_t{2} << 20;

// A spreadsheet would run such a cell as a formula.
bool looks_like_formula(std::string_view cell) {
    if (cell.empty() || std::string_view("=+-@\t\r").find(cell.front()) == std::string_view::npos) return false;
    const bool signed_number = (cell.front() == '-' || cell.front() == '+') && cell.size() > 1 &&
                               cell.find_first_not_of("0123456789.", 1) == std::string_view::npos;
    return !signed_number;
}

class Lines {
public:
    explicit Lines(bool csv) : csv_(csv) {}

    void add_name(std::string_view name) { append_cell(text_, name, csv_ ? "," : " \t", csv_); }

    template <class Value>
    void add_line(std::string_view name, const Value& value) {
        add_name(name);
        text_ += csv_ ? ',' : ' ';
        add_value(value);
        text_ += '\n';
    }

    std::string_view text() const { return text_; }

private:
    void add_value(std::string_view name) { add_name(name); }
    void add_value(int64_t value) { add_number(value); }
    void add_value(double value) {
        if (std::isinf(value)) {
            text_ += "Infinity";
        } else {
            add_number(value, std::chars_format::scientific, 15);
        }
    }
    template <class... Arguments>
    void add_number(Arguments... arguments) {
        std::array<char, 32> digits{};
        text_.append(digits.data(), std::to_chars(digits.data(), digits.data() + digits.size(), arguments...).ptr);
    }

    bool csv_;
    std::string text_;
};

template <class Arranged>
void add_stretch(const IdOrder& order, const Arranged& values, Lines& lines) {
    std::string name;
    for (Index place = 0; place < order.size(); ++place) {
        name.clear();
        order.append_name(place, name);
        lines.add_line(name, values[place]);
    }
}

Status pass_through_rank_0(collectives::Communicator& communicator, std::string_view text,
                           const std::function<Status(std::string_view)>& write) {
    const uint64_t start = communicator.exclusive_scan<uint64_t>(text.size(), collectives::Op::sum);
    const uint64_t total = communicator.allreduce<uint64_t>(text.size(), collectives::Op::sum);
    const auto own_place = [&](uint64_t place) { return std::clamp(place, start, start + text.size()) - start; };
    for (uint64_t done = 0; done < total; done += kListingPiece) {
        const std::string_view own = text.substr(0, own_place(done + kListingPiece)).substr(own_place(done));
        const std::vector<char> piece = communicator.gatherv(own, Rank{0}).values;
        GDI_TRY(communicator.agree(piece.empty() ? Status() : write({piece.data(), piece.size()})));
    }
    return {};
}

}  // namespace

void append_cell(std::string& text, std::string_view cell, std::string_view separators, bool for_spreadsheets) {
    const bool defuse = for_spreadsheets && looks_like_formula(cell);
    if (!defuse && cell.find_first_of(separators) == cell.npos && cell.find_first_of("\"\r\n") == cell.npos) {
        text += cell;
        return;
    }
    text += defuse ? "\"'" : "\"";
    for (const char c : cell) text.append(c == '"' ? 2 : 1, c);
    text += '"';
}

Status write_listing(const Projection& projection, const Values& values, const ListingFormat& format,
                     const std::function<Status(std::string_view)>& write) {
    const IdOrder& order = projection.id_order();
    Lines lines(format.csv);
    if (format.csv && projection.communicator().rank() == Rank{0}) lines.add_line("id", format.value_heading);
    std::visit(
        [&]<class Own>(const Own& own) {
            if constexpr (std::is_same_v<Own, Categories>) {
                std::vector<std::string_view> names;
                names.reserve(order.size());
                for (const uint32_t number : order.arrange<uint32_t>(own.numbers))
                    names.emplace_back(own.names[number]);
                add_stretch(order, names, lines);
            } else if constexpr (std::is_same_v<Own, Ordinals>) {
                add_stretch(order, order.names_of(order.arrange<uint64_t>(own)), lines);
            } else {
                add_stretch(order, order.arrange<typename Own::value_type>(own), lines);
            }
        },
        values);
    return pass_through_rank_0(projection.communicator(), lines.text(), write);
}

}  // namespace gdi::analytics
