// gdi generate: adds a Kronecker graph with labels and properties to a database.
#include "database_output.hpp"
#include "gdi/bulk/generator.hpp"
#include "gdi/bulk/kronecker.hpp"

namespace gdi::command {
namespace {

class GenerateCommand final : public Subcommand {
public:
    Description describe() const override {
        return {"generate", "Add a Kronecker graph with labels and properties to a new or existing database",
                "gdi generate my.db --scale 16\ngdi generate -n 4 plain.db --scale 20 --labels 0 --properties 0"};
    }

    void declare(Flags& flags) override {
        output_.declare(flags);
        flags.option("--scale", "S", scale_, "The graph has 2^S vertices")
            .between(0, bulk::KroneckerEdges::kMaxScale)
            .required();
        flags.option("--edge-factor", "N", graph_.edge_factor, "Edges per vertex");
        flags.option("--labels", "N", graph_.labels, "How many labels there are");
        flags.option("--properties", "N", graph_.property_types, "How many property types there are");
        flags.option("--labels-per-vertex", "N", graph_.labels_per_vertex, "How many labels a vertex gets, at most");
        flags.option("--labels-per-edge", "N", graph_.labels_per_edge, "How many an edge gets");
        flags.option("--properties-per-vertex", "N", graph_.properties_per_vertex,
                     "How many properties a vertex gets, at most");
        flags.option("--properties-per-edge", "N", graph_.properties_per_edge, "How many an edge gets");
        flags.option("--property-size", "BYTES", graph_.property_size,
                     "Of every value; 0 gives numbers and short texts");
        flags.option("--seed", "N", graph_.seed, "One seed gives one graph on any number of ranks");
        flags.toggle("--weights", graph_.weights, "Give every edge a weight between 0 and 1");
        flags.toggle("--undirected", graph_.undirected, "Make every edge undirected");
        flags.toggle("--dedupe", graph_.dedupe, "Keep only the first of parallel edges");
    }

    Status check() override {
        graph_.scale = *scale_;
        return output_.check();
    }

    Status run(const CommonFlags& common) override {
        return output_.add(common, [&](Database& database, bulk::Report& report, Meter meter) {
            return bulk::generate(database, graph_, report, meter);
        });
    }
    std::string lasting_effect() const override { return output_.lasting_effect(); }

private:
    DatabaseOutput output_;
    std::optional<uint64_t> scale_;
    bulk::GeneratorOptions graph_;
};

}  // namespace

std::unique_ptr<Subcommand> make_generate() {
    return std::make_unique<GenerateCommand>();
}

}  // namespace gdi::command
