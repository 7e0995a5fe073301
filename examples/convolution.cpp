// One graph-convolution layer (Kipf and Welling, 2017) over feature properties:
//
//   output(v) = ReLU(W * sum over u in N(v) and v of features(u) / sqrt((degree(u) + 1) * (degree(v) + 1)))
//
// Each rank computes its own vertices in a collective transaction, and then stores the results.
#include <algorithm>
#include <cmath>
#include <cstdio>
#include <gdi/gdi.hpp>

namespace {

using Features = std::array<double, 3>;
using Output = std::array<double, 2>;
constexpr std::array<Features, 2> kWeights{{{1.0, 0.5, -1.0}, {-0.5, 1.0, 2.0}}};
constexpr int kVertices = 6;

// A path whose first three vertices also form a triangle.
void add_graph(gdi::Transaction& tx, gdi::Label node, gdi::Property<Features> features) {
    std::vector<gdi::Vertex> path;
    for (int i = 0; i < kVertices; ++i) {
        path.push_back(tx.create(node, std::to_string(i)).set(features, {1.0 * i, 1.0, i % 2 == 0 ? 3.0 : 0.0}));
        if (i > 0) path.back().connect_undirected(path[path.size() - 2]);
    }
    path[0].connect_undirected(path[2]);
}

Output convolve(gdi::Vertex vertex, gdi::Property<Features> features) {
    std::vector<gdi::Vertex> sources = vertex.neighbours();
    sources.push_back(vertex);
    Output output{};
    for (const gdi::Vertex source : sources) {
        const Features input = source.at(features);
        const double norm = std::sqrt(static_cast<double>((source.degree() + 1) * (vertex.degree() + 1)));
        for (size_t row = 0; row < output.size(); ++row) {
            output[row] += std::inner_product(input.begin(), input.end(), kWeights[row].begin(), 0.0) / norm;
        }
    }
    for (double& value : output) value = std::max(value, 0.0);
    return output;
}

}  // namespace

int main() try {
    const gdi::Runtime runtime;
    gdi::Database db;
    const auto node = db.label("Node");
    const auto features = db.property<Features>("features");
    const auto output = db.property<Output>("output");
    if (gdi::rank() == 0) db.transact([&](gdi::Transaction& tx) { add_graph(tx, node, features); });

    // A collective transaction only reads, so the results wait under names that outlive it.
    std::vector<std::pair<gdi::PermanentUid, Output>> results;
    auto reading = db.begin_collective();
    for (const gdi::Vertex vertex : reading.local_vertices()) {
        results.emplace_back(vertex.permanent_uid(), convolve(vertex, features));
    }
    reading.commit();

    db.transact([&](gdi::Transaction& tx) {
        for (const auto& [uid, values] : results) tx.find(uid).value().set(output, values);
    });
    gdi::barrier();

    for (int i = 0; i < kVertices && gdi::rank() == 0; ++i) {
        const Output values =
            db.transact([&](gdi::Transaction& tx) { return tx.at(node, std::to_string(i)).at(output); });
        std::printf("%d: %.3f %.3f\n", i, values[0], values[1]);
    }
} catch (const gdi::Error& error) {
    std::fprintf(stderr, "convolution: %s\n", error.what());
    return 1;
}
