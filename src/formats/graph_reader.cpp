#include "formats/graph_reader.hpp"

#include <deque>

#include "formats/graph_file.hpp"
#include "formats/limits.hpp"
#include "formats/numbered_vertices.hpp"
#include "formats/property_table.hpp"

namespace gdi::formats {

class GraphReader::State {
public:
    State(std::vector<Source> sources, const Team& team) : sources_(std::move(sources)), team_(team) {
        std::stable_partition(sources_.begin(), sources_.end(),
                              [](const Source& source) { return source.entity == Entity::vertex; });
    }

    Status open(std::span<const Property> existing) {
        for (const Source& source : sources_) GDI_TRY(examine(source));
        GDI_TRY(check_typed_columns_exist());
        settle_properties(existing);
        declare_matrix_vertices();
        GDI_TRY(settle_spaces());
        schema.labels = labels_.all();
        return {};
    }

    Status start(size_t index) {
        current_ = index;
        const FileInfo& info = infos[index];
        RowLabels labels{&labels_, {}, {}};
        const std::optional<uint32_t> space_label = schema.spaces[info.space].label;
        if (info.entity == Entity::vertex && space_label) labels.fallback = {*space_label};
        if (index < declared_counts_.size()) {
            numbered_.emplace(declared_counts_[index], team_, labels.fallback);
            return {};
        }
        GraphFile& file = files_[index - declared_counts_.size()];
        for (const std::string& name : file.source().labels) {
            const uint32_t label = *labels_.find(name);
            if (std::count(labels.common.begin(), labels.common.end(), label) == 0) labels.common.push_back(label);
        }
        return file.start(std::move(labels), scan_);
    }

    std::span<const Row> next() { return numbered_ ? numbered_->next() : scan_->next(); }

    Status finish() {
        if (numbered_) {
            numbered_.reset();
            return {};
        }
        GraphFile& file = files_[current_ - declared_counts_.size()];
        Summary& summary = infos[current_].summary;
        Status status = scan_->finish(summary);
        summary.notices.insert(summary.notices.end(), file.plan().notices.begin(), file.plan().notices.end());
        scan_.reset();
        file.close();
        return status;
    }

    Schema schema;
    std::vector<FileInfo> infos;

private:
    Status examine(const Source& source) {
        for (const std::string& label : source.labels) {
            if (label.empty() || label.size() > kMaxNameSize) {
                return error(GDI_ERROR_ARGUMENT, "{} is not a label of 1 to {} bytes", printable(label), kMaxNameSize);
            }
            labels_.add(label);
        }
        const FilePlan* first = nullptr;
        for (const std::string& path : source.paths) {
            if (path == "-" && std::exchange(took_standard_input_, true)) {
                return error(GDI_ERROR_ARGUMENT, "standard input can be read only once");
            }
            GraphFile& file = files_.emplace_back(source, path, team_);
            GDI_TRY(file.examine(first, labels_));
            if (first == nullptr) first = &file.plan();
            infos.push_back(info_of(file, path));
        }
        return {};
    }

    FileInfo info_of(GraphFile& file, const std::string& path) {
        const Header& header = file.plan().header;
        FileInfo info{file.source().entity, 0, 0, file.plan().description, file.size(), {}};
        info.summary.name = file_name(path);
        info.labels_by_row = header.find(Role::labels) != nullptr;
        const bool vertices = info.entity == Entity::vertex;
        info.ids_apart = vertices && header.find(Role::id) != nullptr;
        info.spaces_by_header = header.dialect == Dialect::neo4j;
        info.space = space_named(header.find(vertices ? Role::key : Role::source)->space);
        info.target_space = vertices ? info.space : space_named(header.find(Role::target)->space);
        if (vertices) schema.spaces[info.space].listed = true;
        return info;
    }

    uint32_t space_named(const std::string& name) {
        const uint32_t number = spaces_.add(name);
        if (number == schema.spaces.size()) schema.spaces.push_back({name, false, {}});
        return number;
    }

    // One list of types may serve many files, so a name need only be in one of them.
    Status check_typed_columns_exist() {
        for (const Source& source : sources_) {
            for (const auto& typed : source.options.types) {
                const auto has_it = [&](GraphFile& file) {
                    return find_column(file.plan().header.columns, typed.first).has_value();
                };
                if (std::any_of(files_.begin(), files_.end(), has_it)) continue;
                return error(GDI_ERROR_ARGUMENT, "--type names the column {}, which no file has",
                             printable(typed.first));
            }
        }
        return {};
    }

    void settle_properties(std::span<const Property> existing) {
        PropertyTable table;
        for (GraphFile& file : files_) {
            for (size_t i = 0; i < file.types().size(); ++i) {
                if (file.types()[i] != 0) table.claim(file.plan().header.columns[i], file.types()[i]);
            }
        }
        for (const Property& property : existing) table.prefer(property);
        schema.properties = table.settle();
        for (size_t i = 0; i < files_.size(); ++i) adopt_types(files_[i], infos[i].summary.name);
    }

    void adopt_types(GraphFile& file, const std::string& name) const {
        for (size_t i = 0; i < file.types().size(); ++i) {
            Column& column = file.plan().header.columns[i];
            if (!column.property) continue;
            column.type = schema.properties[*column.property].type;
            const bool changed = column.declared ? column.type != column.declared
                                                 : column.type == Type::text && file.types()[i] != kOnlyText &&
                                                       file.types()[i] != kAnyType;
            if (!changed) continue;
            file.plan().notices.push_back(
                fmt::format("{}: column {} is read as {}, to agree with other values of that name", name,
                            printable(column.title), type_name(column.type)));
        }
    }

    // Unless a file of vertices says which there are.
    void declare_matrix_vertices() {
        std::vector<FileInfo> declared;
        const auto declare = [&](const FileInfo& matrix, uint32_t space, uint64_t count, uint64_t line) {
            if (schema.spaces[space].listed) return;
            auto same = std::find_if(declared.begin(), declared.end(),
                                     [&](const FileInfo& info) { return info.space == space; });
            if (same == declared.end()) same = declared.emplace(same);
            if (same->summary.rows > count) return;
            *same = {Entity::vertex,
                     space,
                     space,
                     "vertices of a Matrix Market size line",
                     0,
                     {matrix.summary.name, count, 0, {}, {}, {line}}};
        };
        for (size_t i = 0; i < files_.size(); ++i) {
            const auto* list = std::get_if<ListPlan>(&files_[i].plan().layout);
            if (list == nullptr || !list->matrix) continue;
            declare(infos[i], infos[i].space, list->matrix->rows, list->body.lines_before);
            declare(infos[i], infos[i].target_space, list->matrix->columns, list->body.lines_before);
        }
        for (const FileInfo& info : declared) {
            schema.spaces[info.space].listed = true;
            declared_counts_.push_back(info.summary.rows);
        }
        infos.insert(infos.begin(), declared.begin(), declared.end());
    }

    // The database tells equal IDs apart by their labels, so a space's name is the label of vertices that have no
    // other.
    Status settle_spaces() {
        const bool any_listed =
            std::any_of(schema.spaces.begin(), schema.spaces.end(), [](const Space& space) { return space.listed; });
        for (size_t i = 0; i < infos.size(); ++i) {
            const FileInfo& info = infos[i];
            GraphFile* file = i < declared_counts_.size() ? nullptr : &files_[i - declared_counts_.size()];
            const bool labelled = file != nullptr &&
                                  (!file->source().labels.empty() || file->plan().header.find(Role::labels) != nullptr);
            for (const uint32_t number : {info.space, info.target_space}) {
                Space& space = schema.spaces[number];
                if (!space.listed && any_listed && file->source().options.format != Format::ldbc)
                    return unlisted_space(info, space);
                if (space.name.empty() || (space.listed && (info.entity == Entity::edge || labelled))) continue;
                if (space.name.size() > kMaxNameSize)
                    return error(GDI_ERROR_FILE_FORMAT, "{}: the name of an ID space is longer than {} bytes",
                                 info.summary.name, kMaxNameSize);
                space.label = labels_.add(space.name);
            }
        }
        return {};
    }

    static Status unlisted_space(const FileInfo& info, const Space& space) {
        if (space.name.empty()) {
            return error(
                GDI_ERROR_FILE_FORMAT,
                "{}: all vertices are in named ID spaces, so its header must name them too, as in :START_ID(Person)",
                info.summary.name);
        }
        return error(GDI_ERROR_FILE_FORMAT,
                     "{}: no file of vertices has the ID space {}; a space lasts for one command, so add that file, "
                     "or, if its vertices are stored, import the edges in a command of their own",
                     info.summary.name, printable(space.name));
    }

    std::vector<Source> sources_;
    Team team_;
    // `infos` has an entry for each declared count, and then one for each file.
    std::vector<uint64_t> declared_counts_;
    std::deque<GraphFile> files_;
    Names labels_;
    Names spaces_;
    bool took_standard_input_ = false;

    size_t current_ = 0;
    std::unique_ptr<RowScan> scan_;
    std::optional<NumberedVertices> numbered_;
};

GraphReader::GraphReader() = default;
GraphReader::GraphReader(GraphReader&&) noexcept = default;
GraphReader& GraphReader::operator=(GraphReader&&) noexcept = default;
GraphReader::~GraphReader() = default;

Status GraphReader::open(std::vector<Source> sources, const Team& team, std::span<const Property> existing) {
    state_ = std::make_unique<State>(std::move(sources), team);
    return state_->open(existing);
}

const Schema& GraphReader::schema() const {
    return state_->schema;
}

const std::vector<FileInfo>& GraphReader::files() const {
    return state_->infos;
}

Status GraphReader::start(size_t file) {
    return state_->start(file);
}

std::span<const Row> GraphReader::next() {
    return state_->next();
}

Status GraphReader::finish() {
    return state_->finish();
}

}  // namespace gdi::formats
