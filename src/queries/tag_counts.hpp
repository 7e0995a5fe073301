// The join at the heart of BI query 2. A rank reads only vertices that it stores: a tag's rank lists the UIDs of its
// messages, and their ranks say which window each falls into.
#pragma once

#include <functional>
#include <gdi/transaction.hpp>

#include "bi2.hpp"

namespace gdi::queries {

enum class Window : uint8_t { first, second, neither };

struct TagJoin {
    GDI_Database database;
    const Transaction& transaction;
    // Which of the edges that lead to a tag come from something that carries it.
    Filter edges;
    std::function<Window(Vertex)> window_of;
    std::function<std::string(Vertex)> name_of;
};

int owner_of(GDI_Database database, VertexUid vertex);

// Collective. `tags` are those that this rank stores. Returns the first rows of all ranks, in the query's order.
std::vector<Bi2Row> count_tags(const TagJoin& join, const std::vector<Vertex>& tags, size_t limit);

}  // namespace gdi::queries
