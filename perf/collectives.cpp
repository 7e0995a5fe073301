// Times our collectives, in microseconds: gdi run -n 2 -- collectives [barrier|broadcast|allreduce|alltoall...]
#include "collective_loop.hpp"
#include "collectives/communicator.hpp"

namespace {

using namespace gdi;

struct OurTeam {
    collectives::Communicator& communicator;

    uint32_t rank() const { return number(communicator.rank()); }
    uint32_t size() const { return communicator.size(); }
    double greatest(double value) const { return communicator.allreduce(value, collectives::Op::max); }
    void barrier() const { communicator.barrier(); }
    void broadcast(std::span<double> values, uint32_t root) const {
        communicator.broadcast(std::as_writable_bytes(values), Rank{root});
    }
    void sum(std::span<double> values) const { communicator.allreduce(values, collectives::Op::sum); }
    void alltoall(const std::vector<double>& sent, std::vector<double>& received) const {
        communicator.alltoall(sent, received);
    }
};

}  // namespace

int main(int argc, char** argv) try {
    const auto job = fabric::Job::start(fabric::JobOptions::from_environment());
    collectives::Communicator communicator(*job);
    OurTeam team{communicator};
    perf::CollectiveLoop(team).run({argv + 1, argv + argc});
    return 0;
} catch (const std::exception& trouble) {
    std::fprintf(stderr, "%s\n", trouble.what());
    return 1;
}
