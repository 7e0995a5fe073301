// Builds the ID table anew from the keys of all vertices and edges, with as many roots as suit them.
#pragma once

#include "gdi/database/database.hpp"
#include "gdi/holders/vertex.hpp"
#include "gdi/storage/local_vertex.hpp"

namespace gdi {

class IdTableRebuild {
public:
    explicit IdTableRebuild(Database& database) : database_(database) {}

    // Each takes the keys of a vertex and of the edges that start there. A holder needs its list and heap loaded.
    void add(LocalVertex& vertex);
    void add(const Vertex& vertex);

    // Collective. Fails with GDI_ERROR_NO_MEMORY, on those ranks alone whose part does not fit.
    Status build();
    // All ranks do so, and pass a barrier before anyone uses the table.
    void install();

private:
    void add(Records identity, bool is_vertex, bgdl::Pointer pointer);

    Database& database_;
    std::vector<dht::Item> items_;
    Buffer heap_;
    dht::Table::Image image_;
};

// Collective, while nobody else uses the database. Gives the table more roots if transactions have filled those that
// it has, so that a look-up takes one get again. The graph does not change.
void grow_id_table_if_crowded(Database& database);

}  // namespace gdi
