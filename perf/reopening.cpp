// Compares opening a database with reading the same graph from text: gdi run -n 2 -- reopening FOLDER [SCALE]
//
// The edge list and the database are made in FOLDER, and removed afterwards. Both are read from the page cache. They
// take three turns.
#include <algorithm>
#include <cstdio>
#include <filesystem>
#include <fstream>
#include <numeric>

#include "gdi/bulk/edge_list.hpp"
#include "gdi/bulk/kronecker.hpp"
#include "gdi/persistence/store.hpp"
#include "insist.hpp"
#include "samples.hpp"

namespace {

using namespace gdi;
using perf::insist;

void write_edge_list(const std::string& path, uint32_t scale) {
    const bulk::KroneckerEdges edges(scale, 1);
    std::ofstream file(path);
    for (uint64_t i = 0; i < uint64_t{16} << scale; ++i) {
        const auto [origin, target] = edges(i);
        file << origin << ' ' << target << '\n';
    }
}

class Stopwatch {
public:
    explicit Stopwatch(collectives::Communicator& communicator) : communicator_(communicator) {}

    // Times the opening and the loading of `text`, if there is any, but not the closing.
    std::unique_ptr<Database> open(const DatabaseOptions& options, const std::string& text) {
        std::unique_ptr<Database> database;
        bulk::Report report;
        communicator_.barrier();
        const auto start = communicator_.job().now();
        insist(Database::create(communicator_, options, database));
        if (!text.empty()) insist(bulk::load_edge_list(*database, {.edges = text, .vertices = ""}, report));
        seconds_.push_back(std::chrono::duration<double>(communicator_.job().now() - start).count());
        insist(database->close());
        return database;
    }
    const std::vector<double>& seconds() const { return seconds_; }

private:
    collectives::Communicator& communicator_;
    std::vector<double> seconds_;
};

}  // namespace

int main(int argc, char** argv) try {
    if (argc < 2) throw Failure(error(GDI_ERROR_ARGUMENT, "usage: reopening FOLDER [SCALE]"));
    const auto scale = static_cast<uint32_t>(argc > 2 ? std::stoul(argv[2]) : 20);
    const std::string text = std::string(argv[1]) + "/reopening.txt";
    const std::string path = std::string(argv[1]) + "/reopening.db";
    const auto job = fabric::Job::start(fabric::JobOptions::from_environment());
    collectives::Communicator communicator(*job);
    const bool leads = job->rank() == Rank{0};
    const bool taken = leads && (std::filesystem::exists(text) || std::filesystem::exists(path));
    insist(communicator.agree(taken ? error(GDI_ERROR_FILE_EXISTS, "remove {} and {} first", text, path) : Status()));
    if (leads) write_edge_list(text, scale);

    Stopwatch import(communicator);
    Stopwatch reading(communicator);
    Stopwatch opening(communicator);
    const DatabaseOptions stored{.folder = durability::folder_at(path)};
    const std::vector<uint64_t> sizes = import.open(stored, text)->store()->manifest().checkpoint_sizes;
    for (int turn = 0; turn < 3; ++turn) {
        reading.open({}, text);
        opening.open(stored, "");
    }
    if (!leads) return 0;
    const auto bytes = static_cast<double>(std::accumulate(sizes.begin(), sizes.end(), uint64_t{0}));
    perf::print_samples("import into a directory, seconds", import.seconds());
    perf::print_samples("checkpoint, bytes per edge", {bytes / static_cast<double>(uint64_t{16} << scale)});
    perf::print_samples("text into memory, seconds", reading.seconds());
    perf::print_samples("opening for writing, seconds", opening.seconds());
    std::filesystem::remove(text);
    std::filesystem::remove_all(path);
    return 0;
} catch (const std::exception& trouble) {
    std::fprintf(stderr, "%s\n", trouble.what());
    return 1;
}
