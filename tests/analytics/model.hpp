// A small graph that every rank holds whole, and a plain serial verifier for each algorithm.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

namespace gdi::testing {

// Labels are bits: 1 is "A", 2 is "B" and 4 is "C".
struct Model {
    struct Vertex {
        uint64_t id;
        unsigned labels = 0;
    };
    struct Edge {
        // Places in `vertices`.
        size_t from;
        size_t to;
        bool directed = true;
        double weight = 1;
        unsigned labels = 0;
    };

    // By rising ID, so a vertex's place is its ordinal.
    std::vector<Vertex> vertices;
    std::vector<Edge> edges;

    // With the IDs 0 to count - 1.
    static Model of(size_t count, std::vector<Edge> edges = {});
    // Has hubs, loops, parallel edges, weights of zero, and isolated vertices.
    static Model random(uint64_t seed, size_t vertices, size_t edges, double directed_share);

    // What has one of these labels; 0 passes all.
    Model limited(unsigned vertex_labels, unsigned edge_labels) const;
    Model without(const std::vector<bool>& dropped_vertices) const;
};

std::vector<int64_t> serial_bfs(const Model& model, size_t source, int64_t max_depth = INT64_MAX);
std::vector<double> serial_pagerank(const Model& model, double damping, uint64_t iterations);
std::vector<uint64_t> serial_wcc(const Model& model);
std::vector<uint64_t> serial_cdlp(const Model& model, uint64_t iterations);
std::vector<double> serial_lcc(const Model& model, uint64_t& triangles);
std::vector<double> serial_sssp(const Model& model, size_t source);

}  // namespace gdi::testing
