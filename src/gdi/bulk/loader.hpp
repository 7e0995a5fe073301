// The bulk load: adds vertices, edges and properties to a database in one collective write.
//
//     bulk::Report report;
//     return bulk::load(database, "importing", {}, report, [&](bulk::Loader& loader) -> Status {
//         GDI_TRY(loader.add(people));
//         return loader.add(friendships);
//     });
//
// Where rows clash, the earlier source wins, and then the lower position. So the graph, the report and the error do
// not depend on the number of ranks, or on which rank feeds what. Only the order of a vertex's edges does.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "base/meter.hpp"
#include "gdi/bulk/rows.hpp"
#include "gdi/database/database.hpp"

namespace gdi::bulk {

struct Options {
    // An edge's end that names no vertex makes one, with the label that its space is of. Otherwise the row is bad.
    bool create_endpoints = false;
    // Bad rows are counted and listed. Otherwise the first one stops the load.
    bool skip_bad_rows = false;
    // Of the edges with the same ends, direction and label, stored ones included, only the first is kept. An edge
    // with an ID or with several labels is never dropped.
    bool dedupe = false;
    // Vertices without a label may share an ID, as the specification allows. Otherwise the later row is bad.
    bool allow_unlabelled_duplicates = false;
    // create_endpoints makes no vertex in a private space.
    bool private_spaces_are_listed = false;
    // Ends the message about a bad row that stops the load, as in "; fix the row or pass --skip-bad-rows".
    std::string advice;
    // An ID names no vertex in IdSpace::any if one without a label and one with a label both have it.
    bool unlabelled_never_win = false;
    // For the stages after the feeding.
    Meter meter{};
};

struct FileReport {
    std::string name;
    // What was detected.
    std::string format;
    bool of_edges = false;
    // The skipped ones included.
    uint64_t rows = 0;
    uint64_t skipped = 0;
};

// The same on every rank.
struct Report {
    // What was added.
    uint64_t vertices = 0;
    uint64_t edges = 0;
    // Dropped by Options::dedupe.
    uint64_t repeated_edges = 0;
    // Let in by Options::allow_unlabelled_duplicates.
    uint64_t shared_ids = 0;
    uint64_t skipped = 0;
    // "WHERE: cause" for the first skipped rows of each source.
    std::vector<std::string> skipped_rows;
    // What else the user should hear of.
    std::vector<std::string> notices;
    // Only load_files() lists them.
    std::vector<FileReport> files{};
};

// Every call is collective, with the same result everywhere. An error must end the load.
class Loader {
public:
    virtual ~Loader() = default;

    // These find the entry by its name, or else make one that goes again if the load fails. A property type that is
    // there must have the same datatype, and admit all that the wanted one does.
    virtual Status label(std::string_view name, LabelId& id) = 0;
    virtual Status property_type(const PropertyType& wanted, PropertyId& id) = 0;

    // A row is bad if its ID is taken (GDI_ERROR_NON_UNIQUE_ID), if it names no vertex or several (GDI_ERROR_VERTEX),
    // if it repeats a single-entity property (GDI_ERROR_PROPERTY_TYPE_EXISTS), or if it is too large
    // (GDI_ERROR_SIZE_LIMIT). Rows can name the vertices that are stored, and those of earlier sources.
    virtual Status add(Source<VertexRow>& source) = 0;
    virtual Status add(Source<EdgeRow>& source) = 0;
    virtual Status add(Source<PropertyRow>& source) = 0;

    // Applies to the sources that follow. One that makes vertices must not name ends both by label and by IdSpace::any.
    virtual void set_create_endpoints(bool on) = 0;
    // For a source to add the rows that it skipped itself, and notices; the same on all ranks.
    virtual Report& report() = 0;
};

using Feed = std::function<Status(Loader&)>;

// Collective, with the same result everywhere. After a failure the database is as it was.
Status load(Database& database, std::string_view call, const Options& options, Report& report, const Feed& feed);

}  // namespace gdi::bulk
