#include "formats/column.hpp"

#include "formats/escape.hpp"
#include "formats/head_sample.hpp"
#include "formats/text.hpp"

namespace gdi::formats {
namespace {

// Cuts off "(...)" or "{...}" at the end, and returns what was in it.
std::string_view take_bracketed(std::string_view& text, char open, char close) {
    const size_t at = text.rfind(open);
    if (!text.ends_with(close) || at == std::string_view::npos) return {};
    const std::string_view inside = text.substr(at + 1, text.size() - at - 2);
    text = trim(text.substr(0, at));
    return trim(inside);
}

std::optional<Role> role_named(std::string_view name) {
    if (name == "id") return Role::key;
    if (name == "start_id") return Role::source;
    if (name == "end_id") return Role::target;
    if (name == "label" || name == "type") return Role::labels;
    if (name == "ignore") return Role::ignored;
    return {};
}

// The words after "gdi:" in braces. Other options in braces are neo4j-admin's own.
bool apply_extensions(std::string_view options, Column& column) {
    if (!take_prefix(options, "gdi:")) return true;
    for (const std::string_view word : words_of(options)) {
        if (const auto type = type_named(word)) {
            column.declared = type;
        } else if (is_one_of(word, {"multiple", "lists"})) {
            column.multiple = true;
            column.list = word == "lists";
        } else if (is_one_of(word, {"id", "undirected"})) {
            column.role = word == "id" ? Role::id : Role::undirected;
        } else if (is_one_of(word, {"escaped", "guarded"})) {
            (word == "escaped" ? column.escaped : column.guarded) = true;
        } else {
            return false;
        }
    }
    return true;
}

bool apply_gremlin_role(std::string_view name, Entity entity, Column& column) {
    if (!is_one_of(name, {"~id", "~from", "~to", "~label"})) return false;
    if (name == "~id") column.role = entity == Entity::vertex ? Role::key : Role::ignored;
    if (name == "~from") column.role = Role::source;
    if (name == "~to") column.role = Role::target;
    if (name == "~label") column.role = Role::labels;
    column.multiple = name == "~label" && entity == Entity::vertex;
    return true;
}

}  // namespace

bool apply_type(std::string_view text, Entity entity, Column& column) {
    text = trim(text);
    const std::string options = lower(take_bracketed(text, '{', '}'));
    bool array = take_suffix(text, "[]");
    const std::string_view argument = take_bracketed(text, '(', ')');
    array = take_suffix(text, "[]") || array;
    const std::string name = lower(trim(text));

    Column changed = column;
    const std::optional<Role> role = role_named(name);
    changed.role = role.value_or(Role::property);
    changed.serial_days = is_one_of(name, {"serialdate", "serialdatetime"});
    changed.declared = type_named(std::string_view(name).substr(changed.serial_days ? std::strlen("serial") : 0));
    if (!role && !changed.declared) return false;
    if (role) changed.space = argument;
    changed.list = array;
    changed.multiple = role == Role::labels && (name == "label" || entity == Entity::vertex);
    if (!apply_extensions(options, changed)) return false;
    if (changed.list && is_string(changed.declared.value_or(Type::text))) {
        changed.list = false;
        changed.multiple = true;
    }
    column = std::move(changed);
    return true;
}

Column parse_title(std::string_view title, Entity entity) {
    Column column;
    column.padded = title != trim(title);
    title = trim(title);
    column.title = title;
    if (apply_gremlin_role(lower(title), entity, column)) return column;

    std::string_view bare = title;
    take_bracketed(bare, '{', '}');
    take_bracketed(bare, '(', ')');
    const size_t colon = bare.rfind(':');
    const bool typed = colon != std::string_view::npos && apply_type(title.substr(colon + 1), entity, column);
    std::string_view name = typed ? trim(title.substr(0, colon)) : title;
    Arena arena;
    if (std::string_view plain = name; column.escaped && unescape(plain, arena)) name = plain;
    column.name = name;
    return column;
}

}  // namespace gdi::formats
