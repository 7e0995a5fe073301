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

    void add_name(std::string_view name) {
        const bool defuse = csv_ && looks_like_formula(name);
        if (!defuse && name.find_first_of(csv_ ? ",\"\r\n" : " \t\"\r\n") == std::string_view::npos) {
            text_ += name;
            return;
        }
        text_ += defuse ? "\"'" : "\"";
        for (const char c : name) text_.append(c == '"' ? 2 : 1, c);
        text_ += '"';
    }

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

Status write_listing(const Projection& projection, const Values& values, const ListingFormat& format,
                     const std::function<Status(std::string_view)>& write) {
    const IdOrder& order = projection.id_order();
    Lines lines(format.csv);
    if (format.csv && projection.communicator().rank() == Rank{0}) lines.add_line("id", format.value_heading);
    std::visit(
        [&]<class T>(const Array<T>& own) {
            if constexpr (std::is_same_v<Array<T>, Ordinals>) {
                add_stretch(order, order.names_of(order.arrange<T>(own)), lines);
            } else {
                add_stretch(order, order.arrange<T>(own), lines);
            }
        },
        values);
    return pass_through_rank_0(projection.communicator(), lines.text(), write);
}

}  // namespace gdi::analytics
