// Reads an edge list (SNAP, KONECT, Graphalytics .e) or a vertex list (Graphalytics .v), each rank its own byte range.
//
//     ListReader reader;
//     GDI_TRY(reader.open(path, {}, team_of(communicator)));
//     for (auto rows = reader.next(); !rows.empty(); rows = reader.next()) use(rows);
//     GDI_TRY(reader.finish());
//     reader.summary().where(row.position);   // "edges.txt:41"
//
// Ranks get different numbers of batches. Compressed files, UTF-16 and pipes are read by part 0 alone.
#pragma once

#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "base/status.hpp"
#include "formats/summary.hpp"
#include "formats/team.hpp"

namespace gdi::formats {

enum class Entity : uint8_t { vertex, edge };

// What is left unset is detected.
struct ListOptions {
    Entity entity = Entity::edge;
    // Whether the first row names the columns.
    std::optional<bool> header;
    // A space stands for any run of spaces and tabs.
    std::optional<char> delimiter;
    // A name that iconv knows.
    std::string encoding;
    bool skip_bad_rows = false;
};

// What the start of the file shows; the same on every rank.
struct ListLayout {
    char delimiter = ' ';
    // Of every row: 1 in a vertex list, 2 to 4 in an edge list, 0 in a file without rows.
    uint32_t columns = 0;
    // The file says so itself, as KONECT's "% sym" and SNAP's "# Undirected graph" do.
    bool undirected = false;
};

// The text is UTF-8. IDs are never empty; columns that the file lacks are.
struct ListRow {
    // In a vertex list, the vertex's ID.
    std::string_view source;
    std::string_view target;
    // The third and fourth columns, unchecked.
    std::string_view weight;
    std::string_view time;
    Position position{};
};

class ListReader {
public:
    ListReader();
    ListReader(ListReader&&) noexcept;
    ListReader& operator=(ListReader&&) noexcept;
    ~ListReader();

    // Collective, with the same result everywhere. The path "-" is standard input of part 0. After a failure, no other
    // call is allowed.
    Status open(const std::string& path, const ListOptions& options, const Team& team);
    const ListLayout& layout() const;

    // Local. This rank's next rows in the order of the file, a thousand or so, valid until the next call. Empty at the
    // end of its part, also when a bad row has ended it, and from then on.
    std::span<const ListRow> next();

    // Collective, with the same result everywhere: the error of the file's first bad line, if there is one. Reads what
    // is left of this rank's part first.
    Status finish();
    // After finish().
    const Summary& summary() const;

private:
    class State;
    std::unique_ptr<State> state_;
};

}  // namespace gdi::formats
