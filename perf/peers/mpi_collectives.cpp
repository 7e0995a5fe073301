// Times MPI's collectives with the loop that times ours: mpirun -n 2 mpi_collectives [NAME...]
#include <mpi.h>

#include "../collective_loop.hpp"

namespace {

struct MpiTeam {
    MpiTeam() {
        MPI_Comm_rank(MPI_COMM_WORLD, &own);
        MPI_Comm_size(MPI_COMM_WORLD, &ranks);
    }

    uint32_t rank() const { return own; }
    uint32_t size() const { return ranks; }
    double greatest(double value) const {
        MPI_Allreduce(MPI_IN_PLACE, &value, 1, MPI_DOUBLE, MPI_MAX, MPI_COMM_WORLD);
        return value;
    }
    void barrier() const { MPI_Barrier(MPI_COMM_WORLD); }
    void broadcast(std::span<double> values, uint32_t root) const {
        MPI_Bcast(values.data(), static_cast<int>(values.size()), MPI_DOUBLE, static_cast<int>(root), MPI_COMM_WORLD);
    }
    void sum(std::span<double> values) const {
        MPI_Allreduce(MPI_IN_PLACE, values.data(), static_cast<int>(values.size()), MPI_DOUBLE, MPI_SUM,
                      MPI_COMM_WORLD);
    }
    void alltoall(const std::vector<double>& sent, std::vector<double>& received) const {
        const int count = static_cast<int>(sent.size()) / ranks;
        MPI_Alltoall(sent.data(), count, MPI_DOUBLE, received.data(), count, MPI_DOUBLE, MPI_COMM_WORLD);
    }

    int own = 0;
    int ranks = 1;
};

}  // namespace

int main(int argc, char** argv) {
    MPI_Init(&argc, &argv);
    MpiTeam team;
    perf::CollectiveLoop(team).run({argv + 1, argv + argc});
    return MPI_Finalize();
}
