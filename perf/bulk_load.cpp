// Measures the bulk load: gdi run -n 2 -- bulk_load FOLDER [SCALE]
//
// The edge lists are written to FOLDER first, and removed afterwards. Times are the best of three loads, each into a
// new database. Memory is the growth of all ranks' resident sets, over the first of those.
#include <fmt/format.h>

#include <algorithm>
#include <cstdio>
#include <fstream>

#include "gdi/bulk/edge_list.hpp"
#include "gdi/bulk/generator.hpp"
#include "gdi/bulk/kronecker.hpp"

namespace {

using namespace gdi;
using collectives::Op;
using Ends = std::pair<uint64_t, uint64_t>;

double status_bytes(const std::string& field) {
    std::ifstream status("/proc/self/status");
    for (std::string line; std::getline(status, line);) {
        if (line.starts_with(field)) return 1024 * std::stod(line.substr(field.size()));
    }
    return 0;
}

// As an undirected graph has them: without loops and repeats. The order is random.
std::vector<Ends> distinct_edges(uint32_t scale) {
    std::vector<Ends> edges;
    for (uint64_t i = 0; i < uint64_t{16} << scale; ++i) {
        const auto [origin, target] = bulk::KroneckerEdges(scale, 1)(i);
        if (origin != target) edges.emplace_back(std::minmax(origin, target));
    }
    std::ranges::sort(edges, {}, [](Ends ends) { return mix(mix(ends.first) + ends.second); });
    edges.erase(std::unique(edges.begin(), edges.end()), edges.end());
    return edges;
}

class Bench {
public:
    Bench(collectives::Communicator& communicator, const std::string& folder)
        : communicator_(communicator), path_(folder + "/bulk_load.txt") {}

    // Returns the seconds.
    double measure(std::string_view name, const std::function<Status(Database&, bulk::Report&)>& load) {
        std::ofstream("/proc/self/clear_refs") << "5";
        const double before = status_bytes("VmRSS:");
        double best = 1e9;
        std::array<double, 2> memory{};
        bulk::Report report;
        for (int run = 0; run < 3; ++run) {
            std::unique_ptr<Database> database;
            communicator_.barrier();
            const auto start = communicator_.job().now();
            check(Database::create(communicator_, {}, database));
            check(load(*database, report));
            best = std::min(best, std::chrono::duration<double>(communicator_.job().now() - start).count());
            if (run == 0) memory = {status_bytes("VmRSS:") - before, status_bytes("VmHWM:") - before};
            check(database->close());
        }
        communicator_.allreduce(std::span(memory), Op::sum);
        std::string line =
            fmt::format("{:<22} {:>9} vertices {:>10} edges {:7.3f} s", name, report.vertices, report.edges, best);
        if (report.edges != 0) {
            line += fmt::format(" {:6.1f} bytes/edge, peak {:.2f}x", memory[0] / static_cast<double>(report.edges),
                                memory[1] / memory[0]);
        }
        say(line);
        return best;
    }

    // Rank 0 writes line(0) onwards.
    double measure_file(std::string_view name, uint64_t lines, const std::function<std::string(uint64_t)>& line,
                        bulk::EdgeListOptions options = {}) {
        if (leads()) {
            std::ofstream file(path_);
            for (uint64_t i = 0; i < lines; ++i) file << line(i) << '\n';
        }
        (options.edges.empty() ? options.edges : options.vertices) = path_;
        const double seconds = measure(name, [&](Database& database, bulk::Report& report) {
            return bulk::load_edge_list(database, options, report);
        });
        if (leads()) std::remove(path_.c_str());
        return seconds;
    }

    bool leads() const { return communicator_.rank() == Rank{0}; }
    void say(const std::string& line) const {
        if (leads()) std::puts(line.c_str());
    }

private:
    static void check(const Status& status) {
        if (status.failed()) throw Failure(status);
    }

    collectives::Communicator& communicator_;
    std::string path_;
};

void measure_edge_lists(Bench& bench, uint32_t scale) {
    const std::vector<Ends> edges = bench.leads() ? distinct_edges(scale) : std::vector<Ends>();
    const auto pair = [&](uint64_t i) { return fmt::format("{} {}", edges[i].first, edges[i].second); };
    const double all = bench.measure_file("edge list", edges.size(), pair);
    const double tenth = bench.measure_file("a tenth of it", edges.size() / 10, pair);
    bench.measure_file("with weights", edges.size(), [&](uint64_t i) { return fmt::format("{} 0.{}", pair(i), i); });
    bench.measure_file("with --dedupe", edges.size(), pair, {"", "", true, true, false});
    const auto spoke = [&](uint64_t i) { return fmt::format("{} hub", edges[i].first); };
    const double hub = bench.measure_file("all to one hub", edges.size(), spoke);
    bench.say(fmt::format("ten times the edges take {:.1f}x; a hub takes {:.2f}x", all / tenth, hub / all));
}

void measure_equal_ids(Bench& bench) {
    const bulk::EdgeListOptions options{"/dev/null", "", false, false, true};
    const double distinct =
        bench.measure_file("distinct IDs", 200'000, [](uint64_t i) { return std::to_string(i); }, options);
    const double equal =
        bench.measure_file("two IDs in turn", 200'000, [](uint64_t i) { return std::to_string(i % 2); }, options);
    bench.say(fmt::format("equal IDs take {:.2f}x", equal / distinct));
}

}  // namespace

int main(int argc, char** argv) try {
    if (argc < 2) throw Failure(error(GDI_ERROR_ARGUMENT, "usage: bulk_load FOLDER [SCALE]"));
    const auto scale = static_cast<uint32_t>(argc > 2 ? std::stoul(argv[2]) : 18);
    const auto job = fabric::Job::start(fabric::JobOptions::from_environment());
    collectives::Communicator communicator(*job);
    Bench bench(communicator, argv[1]);
    measure_edge_lists(bench, scale);
    measure_equal_ids(bench);
    for (const auto& options : {bulk::GeneratorOptions::plain(scale), bulk::GeneratorOptions{.scale = scale}}) {
        bench.measure(
            options.labels == 0 ? "generated, plain" : "generated, by default",
            [&](Database& database, bulk::Report& report) { return bulk::generate(database, options, report); });
    }
    return 0;
} catch (const std::exception& trouble) {
    std::fprintf(stderr, "%s\n", trouble.what());
    return 1;
}
