// Checks and times the collectives of a Team, which is ours in collectives.cpp and MPI's in peers/mpi_collectives.cpp.
//
// Calls follow each other with nothing between. A broadcast's root moves on with each call, so that calls cannot
// overlap. An allreduce sums doubles in place. The size of an alltoall is what each rank sends to each.
#pragma once

#include <span>
#include <stdexcept>
#include <string_view>

#include "samples.hpp"
#include "timing_loop.hpp"

namespace perf {

template <class Team>
class CollectiveLoop {
public:
    explicit CollectiveLoop(Team& team) : team_(team), rank_(team.rank()), ranks_(team.size()) {}

    // Rank 0 prints microseconds for each call. With no names, all collectives run.
    void run(const std::vector<std::string_view>& names) {
        const auto wanted = [&](std::string_view name) {
            return names.empty() || std::find(names.begin(), names.end(), name) != names.end();
        };
        if (wanted("barrier")) measure("barrier", 0, [&] { team_.barrier(); });
        for (const auto& [name, time] :
             {std::pair{"broadcast", &CollectiveLoop::broadcast}, std::pair{"allreduce", &CollectiveLoop::allreduce},
              std::pair{"alltoall", &CollectiveLoop::alltoall}}) {
            if (!wanted(name)) continue;
            for (const size_t bytes : {8, 64, 512, 4 << 10, 32 << 10, 256 << 10, 1 << 20}) {
                (this->*time)(bytes / sizeof(double));
            }
        }
    }

private:
    static void expect(std::span<const double> values, double right) {
        if (std::count(values.begin(), values.end(), right) == std::ssize(values)) return;
        throw std::runtime_error("a collective gave a wrong result");
    }

    template <class Step>
    void measure(const std::string& name, size_t count, Step&& step) {
        const double time = microseconds_of(step, [&](double seconds) { return team_.greatest(seconds); });
        if (rank_ == 0) print_samples(name + ' ' + std::to_string(count * sizeof(double)), {time});
    }

    void broadcast(size_t count) {
        std::vector<double> values(count, rank_ + 1);
        uint32_t calls = 0;
        measure("broadcast", count, [&] { team_.broadcast(values, calls++ % ranks_); });
        expect(values, 1);
    }

    void allreduce(size_t count) {
        std::vector<double> values(count);
        measure("allreduce", count, [&] { team_.sum(values); });
        values.assign(count, rank_ + 1);
        team_.sum(values);
        expect(values, ranks_ * (ranks_ + 1.0) / 2);
    }

    void alltoall(size_t count) {
        std::vector<double> sent;
        for (uint32_t to = 0; to < ranks_; ++to) sent.insert(sent.end(), count, 1 + rank_ * ranks_ + to);
        std::vector<double> received(sent.size());
        measure("alltoall", count, [&] { team_.alltoall(sent, received); });
        for (uint32_t from = 0; from < ranks_; ++from) {
            expect(std::span(received).subspan(from * count, count), 1 + from * ranks_ + rank_);
        }
    }

    Team& team_;
    uint32_t rank_;
    uint32_t ranks_;
};

}  // namespace perf
