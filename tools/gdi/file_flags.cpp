#include "file_flags.hpp"

#include <unistd.h>

#include <algorithm>

#include "formats/ldbc.hpp"

namespace gdi::command {
namespace {

std::vector<std::string> pieces_between(std::string_view text, char separator) {
    std::vector<std::string> pieces(1);
    for (const char c : text) {
        if (c == separator) {
            pieces.emplace_back();
        } else {
            pieces.back() += c;
        }
    }
    return pieces;
}

bool names_a_file(const std::string& text) {
    return access(text.c_str(), F_OK) == 0;
}

Status read_character_flag(std::string_view flag, const std::string& text, std::optional<char>& character) {
    if (text == "tab" || text == "\\t") {
        character = '\t';
    } else if (text == "space") {
        character = ' ';
    } else if (text == "none" && flag == "--quote") {
        character = '\0';
    } else if (text.size() == 1) {
        character = text[0];
    } else if (!text.empty()) {
        return error(kWrongUsage, "{}: {} is not one ASCII character", flag, printable(text));
    }
    return {};
}

}  // namespace

void FileFlags::declare(Flags& flags) {
    flags.option("--vertices", "[LABEL=]FILE", vertices, "A table or a list of vertices; HEADER,PART joins files");
    flags.toggle("--undirected", undirected, "Treat every edge as undirected");
    flags.toggle("--directed", directed_, "Treat every edge as directed, whatever its file says");
    flags.toggle("--dedupe", dedupe, "Keep only the first of parallel edges");
    flags.toggle("--skip-bad-rows", options_.skip_bad_rows, "Skip and report bad rows, and do not stop at the first");
    flags.option("--format", "KIND", format_, "What the files are").one_of({"list", "table"});
    flags.option("--encoding", "NAME", options_.encoding, "The files' encoding, as iconv names it");
    flags.toggle("--header", header_, "The first row names the columns");
    flags.toggle("--no-header", no_header_, "The first row is data");
    flags.option("--delimiter", "CHAR", delimiter_, "What separates fields: a character, tab or space");
    flags.option("--list-delimiter", "CHAR", list_delimiter_, "What separates the elements of a list");
    flags.option("--quote", "CHAR", quote_, "What encloses a field, or none");
    flags.option("--decimal-mark", "MARK", decimal_mark_, "What starts a fraction").one_of({"point", "comma"});
    flags.option("--date-order", "ORDER", date_order_, "How to read 03/04/2020").one_of({"dmy", "mdy"});
    flags.option("--id-column", "COLUMN", options_.id_column, "The vertices' IDs, by name or by number from 1");
    flags.option("--source-column", "COLUMN", options_.source_column, "The edges' sources");
    flags.option("--target-column", "COLUMN", options_.target_column, "The edges' targets");
    flags.option("--type", "COLUMN=TYPE", types_, "A column's type, such as int, double[], string, label or ignore");
}

bool FileFlags::describe_a_file() const {
    const std::array texts{&format_,
                           &delimiter_,
                           &list_delimiter_,
                           &quote_,
                           &decimal_mark_,
                           &date_order_,
                           &options_.encoding,
                           &options_.id_column,
                           &options_.source_column,
                           &options_.target_column};
    return !vertices.empty() || !types_.empty() || directed_ || header_ || no_header_ ||
           std::ranges::any_of(texts, [](const std::string* text) { return !text->empty(); });
}

Status FileFlags::read_options() {
    if (undirected && directed_) return error(kWrongUsage, "--directed and --undirected contradict each other");
    if (header_ && no_header_) return error(kWrongUsage, "--header and --no-header contradict each other");
    if (undirected || directed_) options_.undirected = undirected;
    if (header_ || no_header_) options_.header = header_;
    if (!format_.empty()) options_.format = format_ == "list" ? formats::Format::list : formats::Format::table;
    if (!decimal_mark_.empty()) {
        options_.decimal_mark = decimal_mark_ == "point" ? formats::DecimalMark::point : formats::DecimalMark::comma;
    }
    if (!date_order_.empty()) {
        options_.date_order = date_order_ == "dmy" ? formats::DateOrder::day_first : formats::DateOrder::month_first;
    }
    for (const std::string& text : types_) {
        const size_t at = text.rfind('=');
        if (at == std::string::npos || at == 0 || at + 1 == text.size()) {
            return error(kWrongUsage, "--type: {} is not COLUMN=TYPE", printable(text));
        }
        options_.types.emplace_back(text.substr(0, at), text.substr(at + 1));
    }
    GDI_TRY(read_character_flag("--delimiter", delimiter_, options_.delimiter));
    GDI_TRY(read_character_flag("--list-delimiter", list_delimiter_, options_.list_delimiter));
    return read_character_flag("--quote", quote_, options_.quote);
}

void FileFlags::add_source(formats::Entity entity, std::vector<std::string> paths, std::vector<std::string> labels) {
    formats::ReadOptions options = options_;
    if (entity == formats::Entity::edge) {
        options.id_column.clear();
    } else {
        options.source_column.clear();
        options.target_column.clear();
    }
    sources_.push_back({entity, std::move(paths), std::move(labels), {}, {}, std::move(options)});
}

// The name of a file that exists is never taken apart.
Status FileFlags::add_sources(formats::Entity entity, std::string_view flag, const std::vector<std::string>& values) {
    for (const std::string& value : values) {
        std::string files = value;
        std::vector<std::string> labels;
        if (const size_t at = value.find('='); at < value.find('/') && !names_a_file(value)) {
            labels = pieces_between(std::string_view(value).substr(0, at), ':');
            files = value.substr(at + 1);
        }
        std::vector<std::string> paths = names_a_file(files) ? std::vector{files} : pieces_between(files, ',');
        const auto is_empty = [](const std::string& text) { return text.empty(); };
        if (std::ranges::any_of(paths, is_empty) || std::ranges::any_of(labels, is_empty)) {
            return error(kWrongUsage, "{}: {} is not FILE or LABEL=FILE", flag, printable(value));
        }
        add_source(entity, std::move(paths), std::move(labels));
    }
    return {};
}

Status FileFlags::check() {
    GDI_TRY(read_options());
    GDI_TRY(add_sources(formats::Entity::vertex, "--vertices", vertices));
    return add_sources(formats::Entity::edge, "--edges", edges);
}

void FileFlags::add_edge_file(const std::string& path) {
    add_source(formats::Entity::edge, {path}, {});
}

std::vector<std::string> FileFlags::paths() const {
    std::vector<std::string> all;
    for (const formats::Source& source : sources_) all.insert(all.end(), source.paths.begin(), source.paths.end());
    return all;
}

Status FileFlags::load(Database& database, bulk::Report& report, Meter meter) const {
    bulk::GraphFiles files{sources_, dedupe, options_.skip_bad_rows};
    if (!ldbc_folder.empty()) {
        GDI_TRY(
            formats::list_ldbc_folder(ldbc_folder, options_, formats::team_of(database.communicator()), files.sources));
    }
    return bulk::load_files(database, std::move(files), report, meter);
}

}  // namespace gdi::command
