// A whole small graph as plain data, read through a transaction, and shorthands for changing one.
#pragma once

#include <functional>
#include <map>

#include "gdi/transactions/element_edits.hpp"

namespace gdi::testing {

// Throws Failure unless the status did what was asked.
void must(const Status& status);

struct Image {
    // Values by the name of their property type. A label has the value ":".
    using Values = std::multimap<std::string, std::string>;

    struct End {
        // As in "->", "<-", and "o-" or "-o" for the origin and the target of an undirected edge.
        std::string arrow;
        uint64_t neighbour = 0;
        Slot twin = 0;
        Values values;
    };
    struct Node {
        std::string id;
        Values values;
        std::map<Slot, End> ends;
    };

    // A line for each label, property type and index.
    std::string schema;
    // By serial number.
    std::map<uint64_t, Node> nodes;

    std::string text() const;
    // Sorted, and joined by spaces.
    std::string ids() const;
};

// Collective, and audits the database. Only rank 0 gets the image.
Image take_image(Database& database);

// Runs the body in a transaction and commits that, again and again while they meet conflicts. The body may throw.
Status transact(Database& database, const std::function<void(Transaction&)>& body);

// Null if there is none.
Vertex* find_vertex(Transaction& transaction, std::string_view id, std::string_view label = "GDI_LABEL_NONE");
Vertex& add_vertex(Transaction& transaction, std::string_view id);
Edge& add_edge(Transaction& transaction, Vertex& origin, Vertex& target, bool directed = true);
void put_label(Transaction& transaction, Element& element, std::string_view label);
// For property types of characters.
void put_text(Transaction& transaction, Element& element, std::string_view type, std::string_view text);
std::string get_text(Transaction& transaction, Element& element, std::string_view type);

// Both are collective, and do nothing if the name exists.
Status need_label(Database& database, const std::string& name);
Status need_text_type(Database& database, const std::string& name);

}  // namespace gdi::testing
