#include "formats/file_plan.hpp"

#include "formats/column_names.hpp"
#include "formats/table_plan.hpp"

namespace gdi::formats {
namespace {

Status check_options(const ReadOptions& options) {
    GDI_TRY(check_delimiter(options.delimiter));
    GDI_TRY(check_delimiter(options.list_delimiter));
    if (!options.quote ||
        ((*options.quote == '\0' || has("\"'`", *options.quote)) && options.quote != options.delimiter))
        return {};
    return error(GDI_ERROR_DELIMITER, "{} cannot be the quote", printable({&*options.quote, 1}));
}

std::vector<Column> list_columns(const ListPlan& list, Entity entity) {
    const std::array<std::string, 4> usual = {entity == Entity::edge ? "source" : "id", "target", "weight", "time"};
    std::vector<Column> columns(std::max<size_t>(list.layout.columns, entity == Entity::edge ? 2 : 1));
    for (size_t i = 0; i < columns.size(); ++i) {
        const bool named = i < list.names.size() && !list.names[i].empty();
        columns[i].title = named ? list.names[i] : usual[i];
        if (i >= 2) columns[i].name = columns[i].title;
        // Being a number by definition, a weight needs no survey, and words in its place are a bad row.
        if (i == 2 && !named) columns[i].declared = list.matrix && list.matrix->integers ? Type::int64 : Type::float64;
        columns[i].finite = i == 2 && !named;
    }
    columns[0].role = entity == Entity::edge ? Role::source : Role::key;
    columns[0].numeric_keys = list.numeric_keys;
    if (entity == Entity::vertex) return columns;
    columns[1].role = Role::target;
    columns[1].numeric_keys = list.numeric_keys;
    if (list.bipartite) {
        columns[0].space = list.matrix ? "Row" : "Left";
        columns[1].space = list.matrix ? "Column" : "Right";
    }
    if (list.matrix) {
        columns[0].greatest_index = list.matrix->rows;
        columns[1].greatest_index = list.matrix->columns;
    }
    return columns;
}

Status plan_as_list(const Input& input, const Source& source, FilePlan& plan) {
    const ReadOptions& options = source.options;
    ListPlan list;
    GDI_TRY(plan_list(input, source.entity, options, list));
    plan.header.columns = list_columns(list, source.entity);
    if (const Status status = complete_header(source, plan.header); !status.ok()) {
        return error(status.code(), "{}: {}", input.name(), status.message());
    }
    plan.list_delimiter = options.list_delimiter.value_or(';');
    plan.decimal_commas = list.layout.delimiter != ',';
    plan.undirected = list.layout.undirected;
    plan.layout = std::move(list);
    return {};
}

std::string describe_list(const ListPlan& list, Entity entity) {
    if (entity == Entity::vertex) return "vertex list";
    return fmt::format("{}{} separated by {}", list.bipartite ? "bipartite " : "",
                       list.matrix ? "Matrix Market coordinates" : "edge list", delimiter_name(list.layout.delimiter));
}

std::string describe_table(const TableLayout& table, const FilePlan& plan) {
    constexpr std::array<std::string_view, 4> kHeaders = {"a plain", "a neo4j-admin", "a Gremlin", "an LDBC SNB"};
    const Header& header = plan.header;
    const bool gephi = header.dialect == Dialect::plain && header.find(Role::undirected) != nullptr;
    std::string text =
        fmt::format("table separated by {}, with {} header", delimiter_name(table.syntax.delimiter),
                    table.header.empty() ? "no" : (gephi ? "a Gephi" : kHeaders[static_cast<size_t>(header.dialect)]));
    if (table.syntax.quote == '\'') text += ", in single quotes";
    const auto splits = [](const Column& column) { return column.list || column.multiple; };
    if (std::any_of(header.columns.begin(), header.columns.end(), splits)) {
        text += fmt::format(", lists separated by {}", delimiter_name(plan.list_delimiter));
    }
    for (const Column& column : header.columns) {
        constexpr std::array<std::string_view, 8> kRoles = {"",           "left out", "the ID",     "the source",
                                                            "the target", "the ID",   "the labels", "the direction"};
        if (column.role == Role::property) continue;
        text += fmt::format(", {} {}{}", printable(column.title), column.role == Role::ignored ? "" : "as ",
                            kRoles[static_cast<size_t>(column.role)]);
    }
    return text;
}

std::string describe(const Input& input, const Source& source, const FilePlan& plan) {
    const auto* list = std::get_if<ListPlan>(&plan.layout);
    std::string text = list != nullptr ? describe_list(*list, source.entity)
                                       : describe_table(std::get<TableLayout>(plan.layout), plan);
    if (plan.undirected) text += ", undirected";
    if (!input.converted_from().empty()) text += ", " + input.converted_from();
    if (input.compression() != Compression::none)
        text += input.compression() == Compression::gzip ? ", gzip" : ", zstd";
    return text;
}

}  // namespace

Status plan_file(const Input& input, const Source& source, const FilePlan* first, FilePlan& plan) {
    GDI_TRY(check_options(source.options));
    if (first != nullptr && std::holds_alternative<TableLayout>(first->layout)) {
        GDI_TRY(plan_table_part(input, source, *first, plan));
    } else {
        bool is_table = false;
        if (source.options.format != Format::list && !has_list_banner(input))
            GDI_TRY(plan_table(input, source, plan, is_table));
        if (!is_table) GDI_TRY(plan_as_list(input, source, plan));
    }
    plan.undirected = source.entity == Entity::edge && source.options.undirected.value_or(plan.undirected);
    for (Column& column : plan.header.columns) {
        const bool fractions =
            column.declared && (set_of(*column.declared) & set_of(Type::float32, Type::float64, Type::decimal)) != 0;
        column.mark_in_doubt = fractions && plan.delimiter() == ';' && !source.options.decimal_mark;
    }
    plan.description = describe(input, source, plan);
    return {};
}

}  // namespace gdi::formats
