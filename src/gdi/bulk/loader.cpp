#include "gdi/bulk/loader.hpp"

#include "gdi/bulk/dedupe.hpp"
#include "gdi/bulk/intake.hpp"
#include "gdi/bulk/new_entries.hpp"
#include "gdi/bulk/vertex_rewrite.hpp"
#include "gdi/catalog/changes.hpp"

namespace gdi::bulk {
namespace {

bool can_stand_for(const PropertyType& existing, const PropertyType& wanted) {
    if (number(existing.id) < PropertyType::kFirstOwn || existing.datatype != wanted.datatype) return false;
    if (wanted.multiple && !existing.multiple) return false;
    if (existing.size_rule == GDI_NO_SIZE_LIMIT) return true;
    if (wanted.size_rule == GDI_NO_SIZE_LIMIT || !existing.admits(wanted.count)) return false;
    return wanted.size_rule == GDI_FIXED_SIZE || existing.size_rule == GDI_MAX_SIZE;
}

class Load final : public Loader, public Change, private VertexEditor {
public:
    Load(Database& database, const Options& options, const Feed& feed)
        : database_(database),
          feed_(feed),
          staging_(database, options),
          rewrite_(database, *this, VertexRewrite::Scope::everything) {}

    Status label(std::string_view name, LabelId& id) override {
        if (const Label* existing = database_.catalog().labels.find(name)) {
            id = existing->id;
            return id != LabelId::none ? Status() : error(GDI_ERROR_NAME_EXISTS, "the name {} is reserved", name);
        }
        GDI_TRY(create_label(database_, name, id));
        new_labels_.push_back(id);
        return {};
    }

    Status property_type(const PropertyType& wanted, PropertyId& id) override {
        if (const PropertyType* existing = database_.catalog().properties.find(wanted.name)) {
            id = existing->id;
            if (can_stand_for(*existing, wanted)) return {};
            return error(GDI_ERROR_NAME_EXISTS, "the database has a property type {} for other values than these",
                         printable(wanted.name));
        }
        GDI_TRY(create_property_type(database_, wanted, id));
        new_types_.push_back(id);
        return {};
    }

    Status add(Source<VertexRow>& source) override { return take_in(staging_, source); }
    Status add(Source<EdgeRow>& source) override { return take_in(staging_, source); }
    Status add(Source<PropertyRow>& source) override { return take_in(staging_, source); }
    void set_create_endpoints(bool on) override { staging_.options.create_endpoints = on; }
    Report& report() override { return staging_.report; }

    Status stage() override {
        staging_.directory->learn(database_);
        GDI_TRY(database_.communicator().agree(feed_(*this)));
        staging_.directory.reset();
        meter().begin("linking the edges");
        if (staging_.options.dedupe) drop_repeated_edges(staging_);
        GDI_TRY(entries_.arrange(staging_));
        sum_counts();
        begin_pass("reserving memory");
        return rewrite_.stage();
    }

    void apply(bgdl::Version version) override {
        begin_pass("building the graph");
        rewrite_.apply(version);
        meter().begin(database_.store() != nullptr ? "saving" : "finishing");
    }

    void undo() override {
        rewrite_.undo();
        staging_.release_blocks();
        for (const LabelId id : new_labels_) database_.catalog().labels.remove(id);
        for (const PropertyId id : new_types_) database_.catalog().properties.remove(id);
    }

private:
    Meter meter() const { return staging_.options.meter; }
    // Over this rank's vertices.
    void begin_pass(std::string_view stage) const { meter().begin(stage, database_.pool().local_frontier().primaries); }

    void sum_counts() {
        Report& report = staging_.report;
        for (uint64_t* count : {&report.vertices, &report.edges, &report.repeated_edges, &report.shared_ids}) {
            *count = database_.communicator().allreduce(*count, collectives::Op::sum);
        }
    }

    bool selects(LocalVertex& vertex) override {
        const uint32_t block = vertex.pointer().block();
        return entries_.has_any(block) || staging_.added_properties.contains(block);
    }
    bool creates(uint32_t block) override { return staging_.new_vertex(block) != nullptr; }
    void done_with(uint32_t block) override { entries_.release_through(block); }

    Status edit(Vertex& vertex) override {
        const uint32_t block = vertex.pointer.block();
        meter().reach(block);
        if (const StagedVertex* row = staging_.new_vertex(block)) {
            append(vertex.identity.edit(), row->identity());
            append(vertex.properties.edit(), row->properties());
        }
        if (const auto added = staging_.added_properties.find(block); added != staging_.added_properties.end()) {
            append(vertex.properties.edit(), added->second);
        }
        entries_.add_to(vertex);
        return {};
    }

    Database& database_;
    const Feed& feed_;
    Staging staging_;
    NewEntries entries_;
    VertexRewrite rewrite_;
    std::vector<LabelId> new_labels_;
    std::vector<PropertyId> new_types_;
};

}  // namespace

Status load(Database& database, std::string_view call, const Options& options, Report& report, const Feed& feed) {
    const std::array settings{options.create_endpoints,
                              options.skip_bad_rows,
                              options.dedupe,
                              options.allow_unlabelled_duplicates,
                              options.private_spaces_are_listed,
                              options.unlabelled_never_win};
    Load change(database, options, feed);
    report = {};
    GDI_TRY(write_collectively(database, call, bytes_of(settings), change));
    report = change.report();
    return {};
}

}  // namespace gdi::bulk
