// How a file's ID spaces become the load's:
//
//   listed, and named or with keys that are not IDs    a private space, which lasts for this load
//   named, and implied by edges                        the label of that name
//   the default space                                  any vertex, so that edges can reach stored ones
#include "gdi/bulk/graph_files.hpp"

#include <algorithm>

#include "formats/graph_reader.hpp"
#include "gdi/bulk/file_source.hpp"
#include "gdi/bulk/file_values.hpp"

namespace gdi::bulk {
namespace {

// What the numbers in the reader's rows stand for in the database.
class FileSchema {
public:
    explicit FileSchema(const formats::GraphReader& reader) : reader_(reader), schema_(reader.schema()) {}

    Status create(Loader& loader) {
        if (schema_.spaces.size() > kPrivateSpaces) {
            return error(GDI_ERROR_RESOURCE, "one load takes at most {} ID spaces", kPrivateSpaces);
        }
        for (const std::string& name : schema_.labels) GDI_TRY(loader.label(name, labels_.emplace_back()));
        for (const formats::Property& property : schema_.properties) {
            GDI_TRY(loader.property_type(stored_property(property), properties_.emplace_back()));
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

Status feed_file(StartedFile file, FileSchema& schema, Loader& loader) {
    if (file.info->entity == formats::Entity::vertex) {
        FileVertices source(file, loader.report(), schema);
        return loader.add(source);
    }
    const std::vector<formats::Space>& spaces = file.reader->schema().spaces;
    loader.set_create_endpoints(!spaces[file.info->space].listed || !spaces[file.info->target_space].listed);
    FileEdges source(file, loader.report(), schema);
    return loader.add(source);
}

Status feed_files(formats::GraphReader& reader, Loader& loader) {
    FileSchema schema(reader);
    GDI_TRY(schema.create(loader));
    for (size_t index = 0; index < reader.files().size(); ++index) {
        const formats::FileInfo& info = reader.files()[index];
        const uint64_t skipped_before = loader.report().skipped;
        GDI_TRY(reader.start(index));
        GDI_TRY(feed_file({&reader, &info}, schema, loader));
        loader.report().files.push_back({info.summary.name, info.description, info.entity == formats::Entity::edge,
                                         info.summary.rows + info.summary.skipped,
                                         loader.report().skipped - skipped_before});
    }
    return {};
}

}  // namespace

Status load_files(Database& database, GraphFiles files, Report& report) {
    for (formats::Source& source : files.sources) source.options.skip_bad_rows = files.skip_bad_rows;
    std::vector<formats::Property> existing;
    for (const PropertyType* type : database.catalog().properties.all()) existing.push_back(file_property(*type));
    formats::GraphReader reader;
    GDI_TRY(reader.open(std::move(files.sources), formats::team_of(database.communicator()), existing));

    const Options how{.skip_bad_rows = files.skip_bad_rows,
                      .dedupe = files.dedupe,
                      .private_spaces_are_listed = true,
                      .advice = "; fix the row or pass --skip-bad-rows"};
    return load(database, "loading files", how, report, [&](Loader& loader) { return feed_files(reader, loader); });
}

}  // namespace gdi::bulk
