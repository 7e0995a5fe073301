// How a file's ID spaces become the load's:
//
//   listed, and named or with keys that are not IDs    a private space, which lasts for this load
//   named, and implied by edges                        the label of that name
//   named by an edge file's header alone               that label, which must have the ends, unless the graph is empty
//   the default space                                  any vertex, so that edges can reach stored ones
#include "gdi/bulk/graph_files.hpp"

#include <algorithm>

#include "formats/column_names.hpp"
#include "formats/graph_reader.hpp"
#include "formats/types.hpp"
#include "gdi/bulk/file_source.hpp"
#include "gdi/bulk/file_values.hpp"
#include "gdi/storage/local_vertex.hpp"

namespace gdi::bulk {
namespace {

Status misfit(const PropertyType& stored) {
    return error(GDI_ERROR_NAME_EXISTS,
                 "column {} does not fit the database's property type of that name, which is {} and cannot change; "
                 "rename the column, or import into a new database with a wider --type {}=TYPE from the start",
                 printable(stored.name), formats::type_name(file_property(stored)), formats::column_word(stored.name));
}

// What the numbers in the reader's rows stand for in the database.
class FileSchema {
public:
    explicit FileSchema(const formats::GraphReader& reader) : reader_(reader), schema_(reader.schema()) {}

    Status create(const Catalog& catalog, Loader& loader) {
        if (schema_.spaces.size() > kPrivateSpaces) {
            return error(GDI_ERROR_RESOURCE, "one load takes at most {} ID spaces", kPrivateSpaces);
        }
        for (const std::string& name : schema_.labels) GDI_TRY(loader.label(name, labels_.emplace_back()));
        for (const formats::Property& property : schema_.properties) {
            const Status status = loader.property_type(stored_property(property), properties_.emplace_back());
            const PropertyType* stored = catalog.properties.find(property.name);
            if (!status.ok() && stored != nullptr && number(stored->id) >= PropertyType::kFirstOwn)
                return misfit(*stored);
            GDI_TRY(status);
        }
        return {};
    }

    IdSpace space(uint32_t index) const {
        const formats::Space& space = schema_.spaces[index];
        if (!space.listed) return space.label ? space_of(labels_[*space.label]) : IdSpace::any;
        const bool has_keys = std::ranges::any_of(
            reader_.files(), [&](const formats::FileInfo& file) { return file.space == index && file.ids_apart; });
        return space.name.empty() && !has_keys ? IdSpace::any : private_space(static_cast<uint16_t>(index));
    }

    void append_labels(const formats::Row& row, Buffer& records) const {
        for (const uint32_t label : row.labels) append_record(records, labels_[label]);
    }

    // Rejects the row, and returns false, if a value cannot be stored.
    template <class Row>
    bool append_values(const formats::Row& row, Buffer& records, Sink<Row>& sink) {
        for (const formats::Value& value : row.values) {
            const formats::Property& property = schema_.properties[value.property];
            const std::optional<Bytes> stored = stored_value(property.type, value.data, scratch_);
            if (!stored) {
                sink.reject(static_cast<Position>(row.position),
                            fmt::format("the value of {} is out of range", printable(property.name)));
                return false;
            }
            append_record(records, properties_[value.property], *stored);
        }
        return true;
    }

private:
    const formats::GraphReader& reader_;
    const formats::Schema& schema_;
    std::vector<LabelId> labels_;
    std::vector<PropertyId> properties_;
    Buffer scratch_;
};

// The file that the reader has started.
struct StartedFile {
    formats::GraphReader* reader;
    const formats::FileInfo* info;

    Status finish() const { return reader->finish(); }
    const formats::Summary& summary() const { return info->summary; }
};

class FileVertices final : public FileSource<VertexRow, StartedFile> {
public:
    FileVertices(StartedFile& file, Report& report, FileSchema& schema)
        : FileSource(file, report),
          schema_(schema),
          keys_are_private_(schema.space(file.info->space) != IdSpace::any) {}

    bool feed(Sink<VertexRow>& sink) override {
        const auto rows = reader_.reader->next();
        for (const formats::Row& row : rows) {
            labels_.clear();
            properties_.clear();
            schema_.append_labels(row, labels_);
            if (!schema_.append_values(row, properties_, sink)) continue;
            VertexRow vertex{
                static_cast<Position>(row.position), text_bytes(row.id), Bytes(labels_), Bytes(properties_), {}};
            // Rows that name their own labels must not share an ID either.
            if (keys_are_private_ || (reader_.info->labels_by_row && !row.labels.empty())) {
                vertex.space = private_space(static_cast<uint16_t>(reader_.info->space));
            }
            if (reader_.info->ids_apart) vertex.key = text_bytes(row.key);
            vertex.must_not_shadow = !keys_are_private_;
            sink.add(vertex);
        }
        return !rows.empty();
    }

private:
    FileSchema& schema_;
    bool keys_are_private_;
    Buffer labels_;
    Buffer properties_;
};

class FileEdges final : public FileSource<EdgeRow, StartedFile> {
public:
    FileEdges(StartedFile& file, Report& report, FileSchema& schema)
        : FileSource(file, report),
          schema_(schema),
          origins_(schema.space(file.info->space)),
          targets_(schema.space(file.info->target_space)) {}

    bool feed(Sink<EdgeRow>& sink) override {
        const auto rows = reader_.reader->next();
        for (const formats::Row& row : rows) {
            records_.clear();
            if (!row.id.empty()) append_record(records_, PropertyId::id, text_bytes(row.id));
            schema_.append_labels(row, records_);
            if (!row.values.empty() && !schema_.append_values(row, records_, sink)) continue;
            sink.add({static_cast<Position>(row.position),
                      {text_bytes(row.key), origins_},
                      {text_bytes(row.target_key), targets_},
                      !row.undirected,
                      Bytes(records_)});
        }
        return !rows.empty();
    }

private:
    FileSchema& schema_;
    IdSpace origins_;
    IdSpace targets_;
    Buffer records_;
};

// Collective.
bool has_vertices(Database& database) {
    LocalVertex vertex(database.pool());
    const uint32_t primaries = database.pool().local_frontier().primaries;
    uint32_t block = 0;
    while (block < primaries && !vertex.open(block)) ++block;
    return database.communicator().allreduce(block < primaries ? 1 : 0, collectives::Op::max) != 0;
}

// Whether the file's header names the space, and none of this load's files lists it.
bool is_foreign(const formats::FileInfo& file, const formats::Space& space) {
    return file.spaces_by_header && !space.listed && !space.name.empty();
}

// The database has forgotten the spaces of earlier loads, so edges would make a second vertex for each end.
Status check_foreign_spaces(const formats::GraphReader& reader, const Catalog& catalog) {
    for (const formats::FileInfo& file : reader.files()) {
        for (const uint32_t index : {file.space, file.target_space}) {
            const formats::Space& space = reader.schema().spaces[index];
            if (!is_foreign(file, space) || catalog.labels.find(space.name) != nullptr) continue;
            return error(GDI_ERROR_LABEL,
                         "{}: the ID space {} is unknown, since a space lasts for one command; import its vertices and "
                         "edges together, or write the vertices' label in its place",
                         file.summary.name, printable(space.name));
        }
    }
    return {};
}

// A Matrix Market size line can declare any number of vertices, and their rows would fill the host before the pool.
Status check_declared_vertices(const formats::GraphReader& reader, const Database& database) {
    const uint64_t blocks = database.pool().blocks_per_rank();
    for (const formats::FileInfo& file : reader.files()) {
        if (file.summary.rows / database.job().size() <= blocks) continue;
        return error(GDI_ERROR_NO_MEMORY,
                     "{}: the block pool is full: {} vertices need more than its {} blocks per rank; give the database "
                     "more memory or more ranks",
                     file.summary.where({}), file.summary.rows, blocks);
    }
    return {};
}

Status feed_file(StartedFile file, FileSchema& schema, bool adds_to_vertices, Loader& loader) {
    if (file.info->entity == formats::Entity::vertex) {
        FileVertices source(file, loader.report(), schema);
        return loader.add(source);
    }
    const formats::Space& origins = file.reader->schema().spaces[file.info->space];
    const formats::Space& targets = file.reader->schema().spaces[file.info->target_space];
    const bool names_stored = adds_to_vertices && (is_foreign(*file.info, origins) || is_foreign(*file.info, targets));
    loader.set_create_endpoints((!origins.listed || !targets.listed) && !names_stored);
    FileEdges source(file, loader.report(), schema);
    return loader.add(source);
}

Status feed_files(Database& database, formats::GraphReader& reader, Loader& loader) {
    GDI_TRY(check_declared_vertices(reader, database));
    const bool adds_to_vertices = has_vertices(database);
    if (adds_to_vertices) GDI_TRY(check_foreign_spaces(reader, database.catalog()));
    FileSchema schema(reader);
    GDI_TRY(schema.create(database.catalog(), loader));
    for (size_t index = 0; index < reader.files().size(); ++index) {
        const formats::FileInfo& info = reader.files()[index];
        const uint64_t skipped_before = loader.report().skipped;
        GDI_TRY(reader.start(index));
        GDI_TRY(feed_file({&reader, &info}, schema, adds_to_vertices, loader));
        loader.report().files.push_back({info.summary.name, info.description, info.entity == formats::Entity::edge,
                                         info.summary.rows + info.summary.skipped,
                                         loader.report().skipped - skipped_before});
    }
    return {};
}

}  // namespace

Status load_files(Database& database, GraphFiles files, Report& report, Meter meter) {
    for (formats::Source& source : files.sources) source.options.skip_bad_rows = files.skip_bad_rows;
    std::vector<formats::Property> existing;
    for (const PropertyType* type : database.catalog().properties.all()) existing.push_back(file_property(*type));
    formats::GraphReader reader;
    GDI_TRY(reader.open(std::move(files.sources), formats::team_of(database.communicator(), meter), existing));

    const Options how{.skip_bad_rows = files.skip_bad_rows,
                      .dedupe = files.dedupe,
                      .private_spaces_are_listed = true,
                      .advice = "; fix the row or pass --skip-bad-rows",
                      .unlabelled_never_win = true,
                      .meter = meter};
    return load(database, "loading files", how, report,
                [&](Loader& loader) { return feed_files(database, reader, loader); });
}

}  // namespace gdi::bulk
