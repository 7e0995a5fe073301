#include "formats/header.hpp"

#include <set>

#include "formats/column_names.hpp"
#include "formats/limits.hpp"
#include "formats/text.hpp"

namespace gdi::formats {
namespace {

void give_role(Header& header, size_t index, Role role) {
    for (Column& column : header.columns) {
        if (column.role == role) column.role = column.name.empty() ? Role::ignored : Role::property;
    }
    header.columns[index].role = role;
    header.columns[index].name.clear();
}

std::vector<size_t> columns_meaning(const Header& header, Meaning meaning, std::string_view word) {
    std::vector<size_t> found;
    for (size_t i = 0; i < header.columns.size(); ++i) {
        const Column& column = header.columns[i];
        const bool fits = column.role == Role::property && meaning_of(column.name) == meaning;
        if (fits && plain_name(column.name).find(word) != std::string::npos) found.push_back(i);
    }
    return found;
}

void find_plain_key(Header& header) {
    std::vector<size_t> found = columns_meaning(header, Meaning::id, "id");
    if (found.empty()) found = columns_meaning(header, Meaning::id, "");
    if (found.size() > 1) std::erase_if(found, [&](size_t i) { return plain_name(header.columns[i].name) != "id"; });
    if (found.size() == 1) give_role(header, found[0], Role::key);
}

// Beside "source" and "target", columns called "from" and "to" or "start" and "end" are more likely times.
void find_plain_ends(Header& header) {
    for (const auto& [from, to] : {std::pair{"source", "target"}, {"src", ""}, {"from", "to"}, {"", ""}}) {
        const std::vector<size_t> sources = columns_meaning(header, Meaning::source, from);
        const std::vector<size_t> targets = columns_meaning(header, Meaning::target, to);
        if (sources.size() != 1 || targets.size() != 1) continue;
        give_role(header, sources[0], Role::source);
        give_role(header, targets[0], Role::target);
        return;
    }
}

void pick(Header& header, const std::string& name, Role role) {
    if (name.empty()) return;
    if (const auto index = find_column(header.columns, name)) {
        give_role(header, *index, role);
        return;
    }
    // A guess must not stand in for a column that the user named.
    for (Column& column : header.columns) {
        if (column.role == role) column.role = Role::property;
    }
}

void type_ldbc_property(Column& column, const Source& source) {
    const bool of_person = source.entity == Entity::vertex && source.space == "Person";
    // A post has one language, under the same name.
    if (of_person && column.name == "language") column.name = "speaks";
    column.multiple = of_person && is_one_of(column.name, {"speaks", "email"});
    column.declared = Type::text;
    if (is_one_of(column.name, {"length", "classYear", "workFrom"})) column.declared = Type::int32;
    if (column.name == "explicitlyDeleted") column.declared = Type::boolean;
    if (column.name == "birthday") column.declared = Type::date;
    if (column.name.ends_with("Date")) column.declared = Type::datetime;
    column.epoch_milliseconds = true;
}

void read_ldbc_header(Header& header, const Source& source) {
    header.dialect = Dialect::ldbc;
    for (size_t i = 0; i < header.columns.size(); ++i) {
        const std::string name = header.columns[i].name;
        type_ldbc_property(header.columns[i], source);
        if (source.entity == Entity::vertex) {
            if (name == "id") give_role(header, i, Role::key);
        } else if (name.ends_with(".id") || name.ends_with("Id") || is_one_of(name, {"email", "language"})) {
            if (header.find(Role::target) != nullptr) continue;
            give_role(header, i, header.find(Role::source) == nullptr ? Role::source : Role::target);
        }
    }
}

Status check_column(const Column& column, const Header& header, Entity entity) {
    const bool for_edges =
        column.role == Role::source || column.role == Role::target || column.role == Role::undirected;
    if (entity == Entity::edge ? column.role == Role::key : for_edges) {
        return error(GDI_ERROR_FILE_FORMAT, "column {} belongs in a file of {}", printable(column.title),
                     for_edges ? "edges" : "vertices");
    }
    if (column.role != Role::labels && column.role != Role::property && column.role != Role::ignored &&
        header.find(column.role) != &column) {
        return error(GDI_ERROR_FILE_FORMAT, "columns {} and {} have the same purpose",
                     printable(header.find(column.role)->title), printable(column.title));
    }
    if (column.role == Role::property && !column.declared && header.dialect != Dialect::plain &&
        has(column.title, ':')) {
        return error(GDI_ERROR_FILE_FORMAT, "column {} has an unknown type", printable(column.title));
    }
    if (column.gives_values() && (column.name.empty() || column.name.size() > kMaxNameSize || has(column.name, '\0'))) {
        return error(GDI_ERROR_FILE_FORMAT, "column {} needs a name of 1 to {} bytes", printable(column.title),
                     kMaxNameSize);
    }
    return {};
}

}  // namespace

const Column* Header::find(Role role) const {
    const auto found = std::find_if(columns.begin(), columns.end(), [&](const Column& c) { return c.role == role; });
    return found == columns.end() ? nullptr : &*found;
}

bool Header::has_keys(Entity entity) const {
    if (entity == Entity::vertex) return find(Role::key) != nullptr;
    return find(Role::source) != nullptr && find(Role::target) != nullptr;
}

std::optional<size_t> find_column(std::span<const Column> columns, std::string_view name) {
    for (const bool exact : {true, false}) {
        for (size_t i = 0; i < columns.size(); ++i) {
            const auto is = [&](std::string_view text) {
                return exact ? text == name : equal_ignoring_case(text, name);
            };
            // A number in a row that is tried as a header is no name.
            if ((is(columns[i].name) || is(columns[i].title)) && !all_digits(name)) return i;
        }
    }
    uint64_t number = 0;
    if (parse_number(name, {}, number) && number >= 1 && number <= columns.size()) return number - 1;
    return {};
}

Header read_header(std::span<const std::string> titles, const Source& source) {
    Header header;
    for (const std::string& title : titles) {
        const std::string numbered = fmt::format("column{}", header.columns.size() + 1);
        Column& column =
            header.columns.emplace_back(parse_title(trim(title).empty() ? numbered : title, source.entity));
        if (is_key_role(column.role))
            header.dialect = column.title.starts_with('~') ? Dialect::gremlin : Dialect::neo4j;
        // The key is the vertex's ID already.
        if (column.role == Role::key && equal_ignoring_case(column.name, "id")) column.name.clear();
    }
    if (source.options.format == Format::ldbc) read_ldbc_header(header, source);
    if (source.entity == Entity::vertex) {
        if (header.dialect == Dialect::plain && source.options.id_column.empty()) find_plain_key(header);
        pick(header, source.options.id_column, Role::key);
    } else {
        const bool both_picked = !source.options.source_column.empty() && !source.options.target_column.empty();
        if (header.dialect == Dialect::plain && !both_picked) find_plain_ends(header);
        pick(header, source.options.source_column, Role::source);
        pick(header, source.options.target_column, Role::target);
    }
    return header;
}

Status complete_header(const Source& source, Header& header) {
    for (const auto& [name, type] : source.options.types) {
        Column unused;
        const auto index = find_column(header.columns, name);
        const bool applies = index && !is_key_role(header.columns[*index].role);
        if (!apply_type(type, source.entity, applies ? header.columns[*index] : unused)) {
            return error(GDI_ERROR_ARGUMENT, "--type names the unknown type {}", printable(type));
        }
    }
    std::set<std::string_view> names;
    for (Column& column : header.columns) {
        GDI_TRY(check_column(column, header, source.entity));
        if (column.gives_values() && !names.insert(column.name).second) {
            return error(GDI_ERROR_FILE_FORMAT, "two columns are called {}; rename one, or pass --type NUMBER=ignore",
                         printable(column.name));
        }
        if (column.role == Role::key) column.declared = Type::text;
        if (header.dialect == Dialect::gremlin) {
            column.backslash_escapes = true;
            if (column.declared == Type::date) column.declared = Type::datetime;
        }
        if (column.space.empty()) column.space = column.role == Role::target ? source.target_space : source.space;
    }
    return {};
}

}  // namespace gdi::formats
