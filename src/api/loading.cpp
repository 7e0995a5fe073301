// Chapter 14: bulk loading, and the generator.
#include <algorithm>

#include "api/params.hpp"
#include "api/resolve.hpp"
#include "formats/spec_csv.hpp"
#include "gdi/bulk/generator.hpp"
#include "gdi/bulk/spec_files.hpp"

using namespace gdi;
using namespace gdi::api;

namespace {

// The arguments that all three loaders take.
struct FileArguments {
    int assertion;
    const char* path;
    int header;
    int sorting;
    char field_delimiter;
    char element_delimiter;
    GDI_Database database;
};

// Checks one rank's arguments, and gathers them to be compared with the other ranks'.
class FileCall {
public:
    explicit FileCall(Session& session) : session_(session) {}

    Status read(const FileArguments& given, std::initializer_list<int> sortings) {
        GDI_TRY(resolve(session_, given.database, database_));
        if (given.assertion != 0) {
            return error(GDI_ERROR_ASSERT, "the assertion is {}; none is defined, so pass 0", given.assertion);
        }
        GDI_TRY(require(given.path, "file_path"));
        GDI_TRY(check_state("header", given.header, {GDI_TRUE, GDI_FALSE}));
        GDI_TRY(check_state("stype", given.sorting, sortings));
        GDI_TRY(formats::check_spec_delimiters(given.field_delimiter, given.element_delimiter));
        file = {given.path, given.header == GDI_TRUE, given.field_delimiter, given.element_delimiter, {}, {}};
        arguments_.add(given.database).add_bytes(text_bytes(file.path));
        arguments_.add(given.field_delimiter).add(given.element_delimiter);
        return {};
    }

    Status check_state(const char* name, int state, std::initializer_list<int> allowed) {
        arguments_.add(state);
        if (std::ranges::find(allowed, state) != allowed.end()) return {};
        return error(GDI_ERROR_STATE, "{} is {}, which is none of the states that this call takes", name, state);
    }

    Status read_types(const GDI_PropertyType* handles, size_t count) {
        if (count > 0) GDI_TRY(require(handles, "array_of_ptypes"));
        for (size_t i = 0; i < count; ++i) {
            GDI_TRY(resolve_in(session_, *database_, handles[i], file.types.emplace_back()));
            arguments_.add(handles[i]);
        }
        return {};
    }

    Status read_label(GDI_Label handle, LabelId& id) {
        const Label* label = nullptr;
        GDI_TRY(resolve_in(session_, *database_, handle, label));
        id = label->id;
        arguments_.add(handle);
        return {};
    }

    Status read_labels(const GDI_Label* handles, size_t count) {
        if (count > 0) GDI_TRY(require(handles, "array_of_labels"));
        for (size_t i = 0; i < count; ++i) GDI_TRY(read_label(handles[i], file.labels.emplace_back()));
        return {};
    }

    // Collective.
    Status enter(std::string_view name, const Status& checked) {
        return enter_collective(session_, name, checked, arguments_);
    }
    Database& database() const { return *database_->database; }

    bulk::SpecFile file;

private:
    Session& session_;
    OpenDatabase* database_ = nullptr;
    Arguments arguments_;
};

Status read_generator_params(const void* given, size_t size, GDIX_GeneratorParams& params) {
    constexpr size_t kOldestSize = offsetof(GDIX_GeneratorParams, flags) + sizeof params.flags;
    constexpr uint64_t kFlags = GDIX_GENERATE_WEIGHTS | GDIX_GENERATE_UNDIRECTED | GDIX_GENERATE_DEDUPE;
    GDI_TRY(require(given, "params"));
    GDI_TRY(copy_params("GDIX_GeneratorParams", bytes_at(given, size), kOldestSize, mutable_bytes_of(params)));
    return (params.flags & ~kFlags) == 0 ? Status() : error(GDI_ERROR_ARGUMENT, "params has unknown flags");
}

bulk::GeneratorOptions generator_options(const GDIX_GeneratorParams& params) {
    return {.scale = params.scale,
            .edge_factor = params.edge_factor,
            .seed = params.seed,
            .labels = params.labels,
            .property_types = params.property_types,
            .labels_per_vertex = params.labels_per_vertex,
            .labels_per_edge = params.labels_per_edge,
            .properties_per_vertex = params.properties_per_vertex,
            .properties_per_edge = params.properties_per_edge,
            .property_size = params.property_size,
            .weights = (params.flags & GDIX_GENERATE_WEIGHTS) != 0,
            .undirected = (params.flags & GDIX_GENERATE_UNDIRECTED) != 0,
            .dedupe = (params.flags & GDIX_GENERATE_DEDUPE) != 0};
}

}  // namespace

int GDI_LoadVertexCSVFile(int assertion, const char* file_path, int header, int stype, char field_delimiter,
                          char element_delimiter, GDI_PropertyType array_of_ptypes[], size_t ptype_count,
                          GDI_Label array_of_labels[], size_t label_count, GDI_Database graph_db) {
    return call([&](Session& session) -> Status {
        FileCall load(session);
        const Status checked = [&]() -> Status {
            GDI_TRY(load.read({assertion, file_path, header, stype, field_delimiter, element_delimiter, graph_db},
                              {GDI_NO_SORTING, GDI_ASC_SORTING, GDI_DESC_SORTING}));
            GDI_TRY(load.read_types(array_of_ptypes, ptype_count));
            return load.read_labels(array_of_labels, label_count);
        }();
        GDI_TRY(load.enter("GDI_LoadVertexCSVFile", checked));
        return bulk::load_vertex_file(load.database(), load.file);
    });
}

int GDI_LoadVertexPropertiesCSVFile(int assertion, const char* file_path, int header, int stype, char field_delimiter,
                                    char element_delimiter, GDI_PropertyType ptype, GDI_Label label,
                                    GDI_Database graph_db) {
    return call([&](Session& session) -> Status {
        FileCall load(session);
        LabelId within{};
        const Status checked = [&]() -> Status {
            GDI_TRY(load.read({assertion, file_path, header, stype, field_delimiter, element_delimiter, graph_db},
                              {GDI_NO_SORTING, GDI_ASC_SORTING, GDI_DESC_SORTING, GDI_GROUPED}));
            GDI_TRY(load.read_types(&ptype, 1));
            return load.read_label(label, within);
        }();
        GDI_TRY(load.enter("GDI_LoadVertexPropertiesCSVFile", checked));
        return bulk::load_property_file(load.database(), load.file, within);
    });
}

int GDI_LoadEdgeCSVFile(int assertion, const char* file_path, int header, int stype, int dtype, char field_delimiter,
                        char element_delimiter, GDI_PropertyType array_of_ptypes[], size_t ptype_count,
                        GDI_Label array_of_labels[], size_t label_count, GDI_Label origin_label, GDI_Label target_label,
                        GDI_Database graph_db) {
    return call([&](Session& session) -> Status {
        FileCall load(session);
        bulk::SpecEdges edges{.directed = dtype == GDI_EDGE_DIRECTED};
        const Status checked = [&]() -> Status {
            GDI_TRY(load.read({assertion, file_path, header, stype, field_delimiter, element_delimiter, graph_db},
                              {GDI_NO_SORTING, GDI_ORIGIN_TARGET, GDI_TARGET_ORIGIN}));
            GDI_TRY(load.check_state("dtype", dtype, {GDI_EDGE_DIRECTED, GDI_EDGE_UNDIRECTED}));
            GDI_TRY(load.read_label(origin_label, edges.origin_label));
            GDI_TRY(load.read_label(target_label, edges.target_label));
            GDI_TRY(load.read_types(array_of_ptypes, ptype_count));
            return load.read_labels(array_of_labels, label_count);
        }();
        GDI_TRY(load.enter("GDI_LoadEdgeCSVFile", checked));
        return bulk::load_edge_file(load.database(), load.file, edges);
    });
}

int GDIX_GenerateGraph(const GDIX_GeneratorParams* params, size_t size, GDI_Database graph_db) {
    return call([&](Session& session) -> Status {
        OpenDatabase* database = nullptr;
        GDIX_GeneratorParams known{};
        const Status checked = [&]() -> Status {
            GDI_TRY(resolve(session, graph_db, database));
            return read_generator_params(params, size, known);
        }();
        GDI_TRY(enter_collective(session, "GDIX_GenerateGraph", checked, Arguments().add(graph_db).add(known)));
        bulk::Report report;
        return bulk::generate(*database->database, generator_options(known), report);
    });
}
