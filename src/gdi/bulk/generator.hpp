// Fills a database with a Kronecker graph that has labels and properties. One seed gives one graph on any number of
// ranks. Every vertex from 0 to 2^scale - 1 exists, and its ID is its number in decimal.
#pragma once

#include "gdi/bulk/loader.hpp"

namespace gdi::bulk {

struct GeneratorOptions {
    uint64_t scale = 0;
    uint64_t edge_factor = 16;
    uint64_t seed = 1;

    // How many there are. They are named as generated_label() and generated_property() say.
    uint64_t labels = 20;
    uint64_t property_types = 13;
    // How many of them each vertex and each edge gets, picked at random; all, if there are no more than that.
    uint64_t labels_per_vertex = 1;
    uint64_t labels_per_edge = 1;
    uint64_t properties_per_vertex = 13;
    uint64_t properties_per_edge = 0;
    // Every value is this many GDI_BYTEs. With 0 the types take turns: a uint64 below 1,000, a double in [0, 1), and
    // a text of 4 to 16 letters.
    uint64_t property_size = 0;

    // Each edge has the double property "weight", in (0, 1].
    bool weights = false;
    bool undirected = false;
    bool dedupe = false;

    // No label and no property.
    static GeneratorOptions plain(uint64_t scale = 0) { return {.scale = scale, .labels = 0, .property_types = 0}; }
    // Vertices have the label "Label0" and the 64-byte property "property0". Edges have neither.
    static GeneratorOptions oltp(uint64_t scale = 0) {
        return {.scale = scale, .labels = 1, .property_types = 1, .labels_per_edge = 0, .property_size = 64};
    }
};

// "Label0" and "property0" onwards.
std::string generated_label(uint64_t index);
std::string generated_property(uint64_t index);

// Collective, as load().
Status generate(Database& database, const GeneratorOptions& options, Report& report, Meter meter = {});

}  // namespace gdi::bulk
