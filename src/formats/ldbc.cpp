#include "formats/ldbc.hpp"

#include <filesystem>
#include <set>

#include "formats/input.hpp"
#include "formats/text.hpp"
#include "formats/value_reader.hpp"
#include "formats/wire.hpp"

namespace gdi::formats {
namespace {

namespace fs = std::filesystem;

struct LdbcKind {
    std::string_view in_file_names;
    std::string_view space;
};

// The last two are attributes of persons, which some layouts keep in files of edges.
constexpr std::array<LdbcKind, 14> kLdbcKinds = {{
    {"person", "Person"},
    {"post", "Post"},
    {"comment", "Comment"},
    {"forum", "Forum"},
    {"tag", "Tag"},
    {"tagclass", "TagClass"},
    {"place", "Place"},
    {"city", "Place"},
    {"country", "Place"},
    {"organisation", "Organisation"},
    {"company", "Organisation"},
    {"university", "Organisation"},
    {"emailaddress", "EmailAddress"},
    {"language", "Language"},
}};

std::string ldbc_space(std::string_view word) {
    for (const LdbcKind& kind : kLdbcKinds) {
        if (equal_ignoring_case(word, kind.in_file_names)) return std::string(kind.space);
    }
    return {};
}

// The stem of a CSV file's name; empty for other files.
std::string_view csv_stem(std::string_view name) {
    if (!take_suffix(name, ".gz")) take_suffix(name, ".zst");
    return take_suffix(name, ".csv") && !name.starts_with('.') ? name : std::string_view();
}

Status find_csv_files(const std::string& folder, std::vector<std::string>& paths) {
    std::error_code problem;
    fs::recursive_directory_iterator entry(folder, fs::directory_options::follow_directory_symlink, problem);
    for (; !problem && entry != fs::recursive_directory_iterator(); entry.increment(problem)) {
        const std::string name = entry->path().filename();
        // The BI workload's later updates are named like the graph's own files.
        if (is_one_of(name, {"inserts", "deletes"})) entry.disable_recursion_pending();
        if (!csv_stem(name).empty()) paths.push_back(entry->path());
    }
    std::sort(paths.begin(), paths.end());
    if (!problem) return {};
    int code = GDI_ERROR_BAD_FILE;
    if (problem == std::errc::no_such_file_or_directory) code = GDI_ERROR_NO_SUCH_FILE;
    if (problem == std::errc::permission_denied) code = GDI_ERROR_ACCESS;
    return error(code, "{}: cannot list the folder: {}", file_name(folder), system_reason(problem.value()));
}

Status share_csv_files(const std::string& folder, const Team& team, std::vector<std::string>& paths) {
    Packer out;
    if (team.part == 0) {
        std::vector<std::string> found;
        out.put_status(find_csv_files(folder, found));
        out.put(found.size());
        for (const std::string& path : found) out.put_text(path);
    }
    const std::vector<Buffer> all = team.share(out.bytes());
    Unpacker in(all[0]);
    GDI_TRY(in.get_status());
    for (auto count = in.get<size_t>(); count > 0; --count) paths.push_back(in.get_text());
    return {};
}

// From "post_hasTag_tag_0_0.csv" or "Post_hasTag_Tag/part-00000.csv".
std::vector<std::string> name_words(const fs::path& path) {
    std::string name(csv_stem(path.filename().native()));
    if (name.starts_with("part")) name = path.parent_path().filename();
    std::vector<std::string> words;
    Arena unused;
    std::string_view rest = name;
    for (bool more = true; more;) {
        std::string_view word;
        more = take_piece(rest, '_', false, unused, word);
        if (!all_digits(word)) words.emplace_back(word);
    }
    return words;
}

std::optional<Source> ldbc_source(const std::string& path, const ReadOptions& options) {
    const std::vector<std::string> words = name_words(path);
    if (words.size() != 1 && words.size() != 3) return {};
    Source source{Entity::edge, {path}, {}, ldbc_space(words.front()), ldbc_space(words.back()), options};
    if (source.space.empty() || source.target_space.empty()) return {};
    source.options.format = Format::ldbc;
    source.labels = {words.size() == 1 ? source.space : words[1]};
    if (words.size() == 1) source.entity = Entity::vertex;
    if (words.size() == 1 && is_one_of(source.space, {"Post", "Comment"})) source.labels.emplace_back("Message");
    return source;
}

Status check_complete(const std::string& folder, std::span<const Source> sources) {
    std::set<std::string> listed = {"EmailAddress", "Language"};
    bool has_creators = false;
    for (const Source& source : sources) {
        if (source.entity == Entity::vertex) listed.insert(source.space);
        has_creators = has_creators || source.labels[0] == "hasCreator";
    }
    if (sources.empty()) {
        return error(GDI_ERROR_NO_SUCH_FILE,
                     "{}: no LDBC SNB files, such as dynamic/person_0_0.csv, are in this folder", file_name(folder));
    }
    for (const Source& source : sources) {
        for (const std::string& space : {source.space, source.target_space}) {
            if (listed.contains(space)) continue;
            return error(GDI_ERROR_NO_SUCH_FILE, "{}: the folder has no file of {} vertices, which {} needs",
                         file_name(folder), space, file_name(source.paths[0]));
        }
    }
    if (has_creators || !listed.contains("Post")) return {};
    return error(GDI_ERROR_FILE_FORMAT,
                 "{}: no file holds the hasCreator edges; layouts that merge edges into the vertex files cannot be "
                 "read, so use CsvComposite or projected-fk",
                 file_name(folder));
}

}  // namespace

Status list_ldbc_folder(const std::string& folder, const ReadOptions& options, const Team& team,
                        std::vector<Source>& sources) {
    std::vector<std::string> paths;
    GDI_TRY(share_csv_files(folder, team, paths));
    const size_t before = sources.size();
    for (const std::string& path : paths) {
        if (std::optional<Source> source = ldbc_source(path, options)) sources.push_back(std::move(*source));
    }
    return check_complete(folder, std::span(sources).subspan(before));
}

}  // namespace gdi::formats
