#include "formats/inference.hpp"

#include "formats/column_names.hpp"
#include "formats/dates.hpp"
#include "formats/text.hpp"

namespace gdi::formats {
namespace {

constexpr size_t kPoint = 0;
constexpr size_t kComma = 1;
constexpr size_t kExampleSize = 64;

void note(Example& example, std::string_view text, Position position) {
    if (!example.found) example = {true, position, std::string(text.substr(0, kExampleSize))};
}

TypeSet types_of(const std::optional<Moment>& moment) {
    if (!moment) return kOnlyText;
    if (!moment->has_date) return moment->has_zone ? kOnlyText : set_of(Type::time, Type::text);
    if (!is_in_calendar(moment->value.date)) return kOnlyText;
    return types_holding(moment->has_time ? Type::datetime : Type::date);
}

// Whether only one of the two conventions fits.
bool only(const std::array<TypeSet, 2>& fits, size_t index) {
    return fits[index] != kOnlyText && fits[1 - index] == kOnlyText;
}

class ColumnJudge {
public:
    ColumnJudge(std::span<const Observation> all, const ReadOptions& options, const Summary& summary, FilePlan& plan)
        : options_(options), summary_(summary), plan_(plan) {
        for (const Observation& seen : all) {
            for (size_t i = 0; i < 2; ++i) {
                shows_mark_[i] = shows_mark_[i] || (only(numbers_of(seen), i) && seen.facts.uses_mark[i]);
                shows_order_[i] = shows_order_[i] || (only(seen.facts.dates, i) && seen.order_dependent.found);
            }
        }
    }

    Status settle(const Observation& seen, Column& column, TypeSet& types) {
        column.number_style = {options_.decimal_mark, plan_.decimal_commas};
        GDI_TRY(settle_order(seen, column));
        if (column.declared) {
            types = types_holding(*column.declared);
            const bool readable = (seen.facts.numbers[kPoint] | seen.facts.numbers[kComma]) != kOnlyText;
            if (column.mark_in_doubt && readable) GDI_TRY(settle_mark(seen, column));
        } else if (seen.facts.values == 0) {
            types = seen.facts.quoted_empty ? kAnyType : 0;
        } else {
            GDI_TRY(doubt_serials(seen, column));
            GDI_TRY(settle_mark(seen, column));
            point_out_groups(seen, column);
            types = seen.facts.dates[static_cast<size_t>(column.date_order)];
            if (column.number_style.mark) types |= numbers_of(seen)[static_cast<size_t>(*column.number_style.mark)];
            if (seen.facts.typed_values == 0) types = kOnlyText;
            if (types == kOnlyText) explain_text(seen, column);
        }
        if (types != 0 && narrowest(types) == Type::datetime && seen.facts.zoneless_times) {
            plan_.notices.push_back(fmt::format("{}: column {}: times without a zone are read as UTC", summary_.name,
                                                printable(column.title)));
        }
        return {};
    }

private:
    std::array<TypeSet, 2> numbers_of(const Observation& seen) const {
        const bool commas = plan_.decimal_commas || options_.decimal_mark;
        return {seen.facts.numbers[kPoint], commas ? seen.facts.numbers[kComma] : kOnlyText};
    }

    std::string about(const Example& example, const Column& column) const {
        return fmt::format("{}: column {}: {}", summary_.where(example.position), printable(column.title),
                           printable(example.text));
    }

    Status settle_order(const Observation& seen, Column& column) const {
        if (options_.date_order || !seen.order_dependent.found) {
            column.date_order = options_.date_order.value_or(DateOrder::day_first);
            return {};
        }
        const auto& fits = seen.facts.dates;
        const bool neither = fits[0] == kOnlyText && fits[1] == kOnlyText;
        if (neither && !column.declared) return {};
        if (only(fits, 0) || only(fits, 1)) {
            column.date_order = only(fits, 0) ? DateOrder::day_first : DateOrder::month_first;
        } else if (seen.facts.undotted_dates && shows_order_[0] != shows_order_[1]) {
            column.date_order = shows_order_[0] ? DateOrder::day_first : DateOrder::month_first;
        } else if (seen.facts.undotted_dates) {
            return error(GDI_ERROR_FILE_FORMAT,
                         "{} may have the day or the month first; pass --date-order dmy or --date-order mdy",
                         about(seen.order_dependent, column));
        }
        return {};
    }

    Status doubt_serials(const Observation& seen, const Column& column) const {
        if (!seen.serial.found || seen.facts.beyond_serials) return {};
        const bool fractions = seen.with_separator.found;
        return error(GDI_ERROR_FILE_FORMAT,
                     "{0} may be a number or a spreadsheet's count of days; pass --type {1}={2} or --type {1}={3}",
                     about(seen.serial, column), column_word(column.name), fractions ? "double" : "int",
                     fractions ? "serialdatetime" : "serialdate");
    }

    // Leaves the mark unset where the column is better left as text.
    Status settle_mark(const Observation& seen, Column& column) const {
        std::optional<DecimalMark>& mark = column.number_style.mark;
        if (mark) return {};
        const auto fits = numbers_of(seen);
        const auto& facts = seen.facts;
        if (only(fits, kPoint) || only(fits, kComma)) {
            // With groups of three and no fraction anywhere, these may be lists or addresses.
            const size_t i = only(fits, kPoint) ? kPoint : kComma;
            if (!facts.grouped[i] || shows_mark_[i]) mark = static_cast<DecimalMark>(i);
        } else if (fits[kPoint] == kOnlyText || !seen.with_separator.found) {
            mark = DecimalMark::point;
        } else if (shows_mark_[kPoint] != shows_mark_[kComma]) {
            mark = shows_mark_[kPoint] ? DecimalMark::point : DecimalMark::comma;
        } else if (!shows_mark_[kPoint] &&
                   !(facts.uses_mark[kPoint] && (plan_.delimiter() == ';' || facts.uses_mark[kComma]))) {
            mark = facts.uses_mark[kPoint] ? DecimalMark::point : DecimalMark::comma;
        } else {
            return error(GDI_ERROR_FILE_FORMAT,
                         "{} may hold a decimal mark or a thousands separator; pass --decimal-mark point or "
                         "--decimal-mark comma",
                         about(seen.with_separator, column));
        }
        return {};
    }

    // Where commas separate the fields, a point is hardly anything but the decimal mark.
    void point_out_groups(const Observation& seen, const Column& column) {
        const bool guessed = !options_.decimal_mark && !has(",;", plan_.delimiter());
        if (guessed && column.number_style.mark == DecimalMark::point && seen.facts.grouped[kComma] &&
            seen.facts.numbers[kComma] != kOnlyText && seen.facts.numbers[kPoint] != kOnlyText) {
            plan_.notices.push_back(about(seen.with_separator, column) +
                                    " is read as a fraction; pass --decimal-mark comma if points separate thousands");
        }
    }

    // For columns that the user probably takes for numbers or dates.
    void explain_text(const Observation& seen, const Column& column) {
        const auto& facts = seen.facts;
        if (seen.with_separator.found && (facts.numbers[kPoint] | facts.numbers[kComma]) != kOnlyText) {
            plan_.notices.push_back(about(seen.with_separator, column) +
                                    " is kept as text; --decimal-mark makes the column numbers");
        } else if (seen.plain_text.found && 2 * facts.typed_values >= facts.values) {
            plan_.notices.push_back(about(seen.plain_text, column) +
                                    " makes the whole column text; --type sets another type");
        } else if (facts.typed_values == facts.values) {
            plan_.notices.push_back(
                fmt::format("{}: column {} is kept as text, since no other type holds all its values", summary_.name,
                            printable(column.title)));
        }
    }

    const ReadOptions& options_;
    const Summary& summary_;
    FilePlan& plan_;
    // Whether some column of the file can be read with this convention only.
    std::array<bool, 2> shows_mark_{};
    std::array<bool, 2> shows_order_{};
};

}  // namespace

// The fast path, with the effect that add() would have.
bool Observation::add_simple_number(std::string_view text, Position position) {
    const std::optional<NumberFit> fit = fit_simple_number(text);
    if (!fit) return false;
    facts.numbers[kPoint] &= fit->types;
    facts.numbers[kComma] &= fit->uses_mark ? kOnlyText : fit->types;
    facts.dates = {kOnlyText, kOnlyText};
    ++facts.typed_values;
    if (!fit->uses_mark) return true;
    facts.uses_mark[kPoint] = true;
    note(with_separator, text, position);
    return true;
}

void Observation::add(std::string_view text, Position position) {
    ++facts.values;
    if (add_simple_number(text, position)) return;
    std::array<NumberFit, 2> number;
    number[kPoint] = fit_number(text, DecimalMark::point);
    const bool plain_number = number[kPoint].types != kOnlyText && !number[kPoint].uses_mark && !number[kPoint].grouped;
    number[kComma] = plain_number ? number[kPoint] : fit_number(text, DecimalMark::comma);
    if (boolean_named(text)) number[kPoint].types = number[kComma].types = types_holding(Type::boolean);
    const bool numeric = (number[kPoint].types | number[kComma].types) != kOnlyText;

    std::array<std::optional<Moment>, 2> moment;
    if (!numeric) moment = {parse_moment(text, DateOrder::day_first), parse_moment(text, DateOrder::month_first)};
    bool typed = numeric && !number[kPoint].special;
    for (size_t i = 0; i < 2; ++i) {
        facts.numbers[i] &= number[i].types;
        facts.uses_mark[i] = facts.uses_mark[i] || number[i].uses_mark;
        facts.grouped[i] = facts.grouped[i] || number[i].grouped;
        if (number[i].uses_mark || number[i].grouped) note(with_separator, text, position);
        const TypeSet as_date = types_of(moment[i]);
        facts.dates[i] &= as_date;
        if (as_date == kOnlyText) continue;
        typed = true;
        facts.zoneless_times = facts.zoneless_times || (moment[i]->has_time && !moment[i]->has_zone);
        facts.undotted_dates = facts.undotted_dates || (moment[i]->depends_on_order && !moment[i]->dotted);
        if (moment[i]->depends_on_order) note(order_dependent, text, position);
    }
    facts.typed_values += typed ? 1 : 0;
    if (!typed && !numeric) note(plain_text, text, position);
}

void Observation::add_possible_serial(std::string_view text, Position position) {
    if (facts.beyond_serials) return;
    double days = 0;
    facts.beyond_serials = !parse_number(text, {std::nullopt, true}, days) || !(days >= 1 && days < 80'000);
    if (days >= 10'000) note(serial, text, position);
}

void Observation::pack(Packer& out) const {
    out.put(facts);
    for (const Example* example : {&plain_text, &with_separator, &order_dependent, &serial}) {
        out.put(example->found);
        out.put(example->position);
        out.put_text(example->text);
    }
}

void Observation::add_part(Unpacker& in) {
    const auto other = in.get<Facts>();
    for (size_t i = 0; i < 2; ++i) {
        facts.numbers[i] &= other.numbers[i];
        facts.dates[i] &= other.dates[i];
        facts.uses_mark[i] = facts.uses_mark[i] || other.uses_mark[i];
        facts.grouped[i] = facts.grouped[i] || other.grouped[i];
    }
    facts.undotted_dates = facts.undotted_dates || other.undotted_dates;
    facts.zoneless_times = facts.zoneless_times || other.zoneless_times;
    facts.quoted_empty = facts.quoted_empty || other.quoted_empty;
    facts.beyond_serials = facts.beyond_serials || other.beyond_serials;
    facts.values += other.values;
    facts.typed_values += other.typed_values;
    for (Example* example : {&plain_text, &with_separator, &order_dependent, &serial}) {
        Example theirs{in.get<bool>(), in.get<Position>(), in.get_text()};
        if (!example->found) *example = std::move(theirs);
    }
}

Status settle_columns(std::span<const Observation> observations, const ReadOptions& options, const Summary& summary,
                      FilePlan& plan, std::vector<TypeSet>& types) {
    ColumnJudge judge(observations, options, summary, plan);
    types.assign(observations.size(), 0);
    for (size_t i = 0; i < observations.size(); ++i) {
        Column& column = plan.header.columns[i];
        if (column.gives_values()) GDI_TRY(judge.settle(observations[i], column, types[i]));
    }
    return {};
}

}  // namespace gdi::formats
