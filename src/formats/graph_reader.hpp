// Reads any set of graph files as one stream of typed rows, each rank its own share of each file.
//
//     GraphReader reader;
//     GDI_TRY(reader.open(sources, team_of(communicator)));
//     create(reader.schema());
//     for (size_t file = 0; file < reader.files().size(); ++file) {
//         GDI_TRY(reader.start(file));
//         for (auto rows = reader.next(); !rows.empty(); rows = reader.next()) use(reader.files()[file], rows);
//         GDI_TRY(reader.finish());
//     }
//
// The schema, the rows in the order of the ranks, and every message are the same for any number of ranks. Duplicate
// keys and dangling edges are for the caller to find; Summary::where() gives their lines.
#pragma once

#include <memory>
#include <span>
#include <string>
#include <vector>

#include "formats/row.hpp"
#include "formats/source.hpp"

namespace gdi::formats {

struct FileInfo {
    Entity entity = Entity::edge;
    // Numbers in Schema::spaces: of the rows' keys, and of edges' target keys.
    uint32_t space = 0;
    uint32_t target_space = 0;
    // What was detected, for the user.
    std::string description;
    // As stored, so perhaps compressed; 0 for a pipe.
    uint64_t size = 0;
    // Its name is set at once, and the rest by finish().
    Summary summary;
    // Whether a column holds labels, and whether one holds vertices' IDs apart from their keys.
    bool labels_by_row = false;
    bool ids_apart = false;
    // Whether the names of its spaces are the user's, and not such as "Left".
    bool spaces_by_header = false;
};

class GraphReader {
public:
    GraphReader();
    GraphReader(GraphReader&&) noexcept;
    GraphReader& operator=(GraphReader&&) noexcept;
    ~GraphReader();

    // Collective, with the same result everywhere. Detects each file's format, and reads those through whose types or
    // labels depend on their rows. A column named like one of the `existing` properties gets its type if it fits it.
    // After a failure, no other call is allowed.
    Status open(std::vector<Source> sources, const Team& team, std::span<const Property> existing = {});

    const Schema& schema() const;
    // Those of vertices come first. A Matrix Market file is there twice, the first time for the vertices that it
    // declares.
    const std::vector<FileInfo>& files() const;

    // Collective, once for each file.
    Status start(size_t file);
    // Local. This rank's next rows, valid until the next call. Empty at the end of its part, also when a bad row has
    // ended it, and from then on. Ranks get different numbers of batches.
    std::span<const Row> next();
    // Collective, with the same result everywhere: the error of the file's first bad row, if there is one.
    Status finish();

private:
    class State;
    std::unique_ptr<State> state_;
};

}  // namespace gdi::formats
