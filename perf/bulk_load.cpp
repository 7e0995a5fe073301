// Measures the bulk load: gdi run -n 2 -- bulk_load FOLDER [SCALE]
//
// The edge lists are written to FOLDER first, and removed afterwards. Each is loaded three times, into a new
// database. Memory is the growth of all ranks' resident sets, over the first of those loads.
#include <fmt/format.h>

#include <algorithm>
#include <cstdio>
#include <fstream>

#include "distinct_edges.hpp"
#include "gdi/bulk/edge_list.hpp"
#include "gdi/bulk/generator.hpp"
#include "samples.hpp"

namespace {

using namespace gdi;
using collectives::Op;

double status_bytes(const std::string& field) {
    std::ifstream status("/proc/self/status");
    for (std::string line; std::getline(status, line);) {
        if (line.starts_with(field)) return 1024 * std::stod(line.substr(field.size()));
    }
    return 0;
}

class Bench {
public:
    Bench(collectives::Communicator& communicator, const std::string& folder)
        : communicator_(communicator), path_(folder + "/bulk_load.txt") {}

    void measure(const std::string& name, const std::function<Status(Database&, bulk::Report&)>& load) {
        std::ofstream("/proc/self/clear_refs") << "5";
        const double before = status_bytes("VmRSS:");
        std::vector<double> seconds;
        std::array<double, 2> memory{};
        bulk::Report report;
        for (int run = 0; run < 3; ++run) {
            std::unique_ptr<Database> database;
            communicator_.barrier();
            const auto start = communicator_.job().now();
            check(Database::create(communicator_, {}, database));
            check(load(*database, report));
            seconds.push_back(std::chrono::duration<double>(communicator_.job().now() - start).count());
            if (run == 0) memory = {status_bytes("VmRSS:") - before, status_bytes("VmHWM:") - before};
            check(database->close());
        }
        communicator_.allreduce(std::span(memory), Op::sum);
        if (!leads()) return;
        perf::print_samples(name + ", seconds", seconds);
        if (report.edges == 0) return;
        perf::print_samples(name + ", edges", {static_cast<double>(report.edges)});
        perf::print_samples(name + ", bytes per edge", {memory[0] / static_cast<double>(report.edges)});
        perf::print_samples(name + ", peak over final memory", {memory[1] / memory[0]});
    }

    // Rank 0 writes line(0) onwards.
    void measure_file(const std::string& name, uint64_t lines, const std::function<std::string(uint64_t)>& line,
                      bulk::EdgeListOptions options = {}) {
        if (leads()) {
            std::ofstream file(path_);
            for (uint64_t i = 0; i < lines; ++i) file << line(i) << '\n';
        }
        (options.edges.empty() ? options.edges : options.vertices) = path_;
        measure(name, [&](Database& database, bulk::Report& report) {
            return bulk::load_edge_list(database, options, report);
        });
        if (leads()) std::remove(path_.c_str());
    }

    bool leads() const { return communicator_.rank() == Rank{0}; }

private:
    static void check(const Status& status) {
        if (status.failed()) throw Failure(status);
    }

    collectives::Communicator& communicator_;
    std::string path_;
};

void measure_edge_lists(Bench& bench, uint32_t scale) {
    const auto edges = bench.leads() ? perf::distinct_edges(scale) : std::vector<perf::Ends>();
    const auto pair = [&](uint64_t i) { return fmt::format("{} {}", edges[i].low, edges[i].high); };
    bench.measure_file("edge list", edges.size(), pair);
    bench.measure_file("a tenth of it", edges.size() / 10, pair);
    bench.measure_file("with weights", edges.size(), [&](uint64_t i) { return fmt::format("{} 0.{}", pair(i), i); });
    bench.measure_file("with --dedupe", edges.size(), pair, {"", "", true, true, false});
    const auto spoke = [&](uint64_t i) { return fmt::format("{} hub", edges[i].low); };
    bench.measure_file("all to one hub", edges.size(), spoke);
}

void measure_equal_ids(Bench& bench) {
    const bulk::EdgeListOptions options{"/dev/null", "", false, false, true};
    bench.measure_file("distinct IDs", 200'000, [](uint64_t i) { return std::to_string(i); }, options);
    bench.measure_file("two IDs in turn", 200'000, [](uint64_t i) { return std::to_string(i % 2); }, options);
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
