#include "analytics/model.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>
#include <set>

#include "base/hash.hpp"

namespace gdi::testing {
namespace {

// Each way in which an edge can be followed.
std::vector<Model::Edge> ways_of(const Model& model) {
    std::vector<Model::Edge> ways = model.edges;
    for (const Model::Edge& edge : model.edges) {
        if (!edge.directed) ways.push_back({edge.to, edge.from, false, edge.weight});
    }
    return ways;
}

std::vector<uint64_t> own_places(const Model& model) {
    std::vector<uint64_t> places(model.vertices.size());
    std::iota(places.begin(), places.end(), 0);
    return places;
}

}  // namespace

Model Model::of(size_t count, std::vector<Edge> edges) {
    Model model{{}, std::move(edges)};
    for (uint64_t id = 0; id < count; ++id) model.vertices.push_back({id});
    return model;
}

Model Model::random(uint64_t seed, size_t vertices, size_t edges, double directed_share) {
    Random random(seed);
    Model model;
    for (uint64_t id = 0; model.vertices.size() < vertices; id += 1 + random.below(id / 10 + 1)) {
        model.vertices.push_back({id, static_cast<unsigned>(random.below(8))});
    }
    const auto pick = [&] { return (random.below(random.below(vertices) + 1) * 7919 + seed) % vertices; };
    while (model.edges.size() < edges) {
        model.edges.push_back({pick(), pick(), random.fraction() < directed_share,
                               random.below(20) == 0 ? 0 : random.fraction(), static_cast<unsigned>(random.below(8))});
    }
    return model;
}

Model Model::limited(unsigned vertex_labels, unsigned edge_labels) const {
    const auto fails = [](unsigned labels, unsigned wanted) { return wanted != 0 && (labels & wanted) == 0; };
    std::vector<bool> dropped(vertices.size());
    for (size_t i = 0; i < vertices.size(); ++i) dropped[i] = fails(vertices[i].labels, vertex_labels);
    Model rest = without(dropped);
    std::erase_if(rest.edges, [&](const Edge& edge) { return fails(edge.labels, edge_labels); });
    return rest;
}

Model Model::without(const std::vector<bool>& dropped_vertices) const {
    Model rest;
    std::vector<size_t> places(vertices.size());
    for (size_t i = 0; i < vertices.size(); ++i) {
        places[i] = rest.vertices.size();
        if (!dropped_vertices[i]) rest.vertices.push_back(vertices[i]);
    }
    for (const Edge& edge : edges) {
        if (dropped_vertices[edge.from] || dropped_vertices[edge.to]) continue;
        rest.edges.push_back({places[edge.from], places[edge.to], edge.directed, edge.weight, edge.labels});
    }
    return rest;
}

std::vector<int64_t> serial_bfs(const Model& model, size_t source, int64_t max_depth) {
    Model unweighted = model;
    for (Model::Edge& edge : unweighted.edges) edge.weight = 1;
    std::vector<int64_t> depths;
    for (const double distance : serial_sssp(unweighted, source)) {
        depths.push_back(distance <= static_cast<double>(max_depth) ? static_cast<int64_t>(distance) : INT64_MAX);
    }
    return depths;
}

std::vector<double> serial_pagerank(const Model& model, double damping, uint64_t iterations) {
    const size_t count = model.vertices.size();
    const double even = 1 / static_cast<double>(count);
    const std::vector<Model::Edge> ways = ways_of(model);
    std::vector<double> degrees(count);
    for (const Model::Edge& way : ways) ++degrees[way.from];

    std::vector<double> scores(count, even);
    for (; iterations > 0; --iterations) {
        double in_sinks = 0;
        for (size_t i = 0; i < count; ++i) in_sinks += degrees[i] == 0 ? scores[i] : 0;
        std::vector<double> next(count, (1 - damping) * even + damping * in_sinks * even);
        for (const Model::Edge& way : ways) next[way.to] += damping * scores[way.from] / degrees[way.from];
        scores = next;
    }
    return scores;
}

std::vector<uint64_t> serial_wcc(const Model& model) {
    std::vector<uint64_t> parents = own_places(model);
    const auto root_of = [&](uint64_t vertex) {
        while (parents[vertex] != vertex) vertex = parents[vertex];
        return vertex;
    };
    for (const Model::Edge& edge : model.edges) {
        const auto [low, high] = std::minmax({root_of(edge.from), root_of(edge.to)});
        parents[high] = low;
    }
    for (uint64_t& parent : parents) parent = root_of(parent);
    return parents;
}

std::vector<uint64_t> serial_cdlp(const Model& model, uint64_t iterations) {
    std::vector<uint64_t> labels = own_places(model);
    for (; iterations > 0; --iterations) {
        std::vector<std::map<uint64_t, int>> votes(labels.size());
        for (const Model::Edge& edge : model.edges) {
            ++votes[edge.from][labels[edge.to]];
            ++votes[edge.to][labels[edge.from]];
        }
        for (size_t i = 0; i < labels.size(); ++i) {
            int most = 0;
            for (const auto& [label, count] : votes[i]) {
                if (count > most) labels[i] = label;
                most = std::max(most, count);
            }
        }
    }
    return labels;
}

std::vector<double> serial_lcc(const Model& model, uint64_t& triangles) {
    const size_t count = model.vertices.size();
    std::vector<char> leads(count * count);
    std::vector<std::set<size_t>> neighbours(count);
    for (const Model::Edge& way : ways_of(model)) {
        if (way.from == way.to) continue;
        leads[way.from * count + way.to] = 1;
        neighbours[way.from].insert(way.to);
        neighbours[way.to].insert(way.from);
    }
    uint64_t corners = 0;
    std::vector<double> coefficients;
    for (const std::set<size_t>& around : neighbours) {
        double closed = 0;
        for (const size_t a : around) {
            for (const size_t b : around) {
                closed += leads[a * count + b];
                corners += a < b && leads[a * count + b] + leads[b * count + a] > 0 ? 1 : 0;
            }
        }
        coefficients.push_back(closed == 0 ? 0 : closed / static_cast<double>(around.size() * (around.size() - 1)));
    }
    triangles = corners / 3;
    return coefficients;
}

std::vector<double> serial_sssp(const Model& model, size_t source) {
    const std::vector<Model::Edge> ways = ways_of(model);
    std::vector<double> distances(model.vertices.size(), HUGE_VAL);
    distances[source] = 0;
    for (std::vector<double> before; before != distances;) {
        before = distances;
        for (const Model::Edge& way : ways) {
            distances[way.to] = std::min(distances[way.to], distances[way.from] + way.weight);
        }
    }
    return distances;
}

}  // namespace gdi::testing
