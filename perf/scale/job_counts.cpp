#include <malloc.h>

#include "counts.hpp"
#include "gdi/database/database.hpp"

namespace gdi::scale {
namespace {

using collectives::Communicator;
using collectives::Op;
using Json = nlohmann::ordered_json;

// A quantity on the rank that has most of it, and on all ranks together.
struct Spread {
    uint64_t most = 0;
    uint64_t total = 0;

    void add(uint64_t value) {
        most = std::max(most, value);
        total += value;
    }
    Json json() const { return {{"most", most}, {"total", total}}; }
};

struct CallCounts {
    Spread messages;
    Spread network_messages;
    Spread network_bytes;
    Spread operations;
    Spread trips;

    Json json() const {
        return {{"messages", messages.json()},
                {"network_messages", network_messages.json()},
                {"network_bytes", network_bytes.json()},
                {"operations", operations.json()},
                {"trips", trips.json()}};
    }
};

uint64_t heap_in_use() {
    const struct mallinfo2 heap = mallinfo2();
    return heap.uordblks + heap.hblkhd;
}

// The ranks share this object, since they are fibers of one thread.
class JobCensus {
public:
    explicit JobCensus(const JobShape& shape) : shape_(shape), heap_before_(heap_in_use()) {}

    void run(fabric::Job& job) {
        Communicator communicator(job);
        if (job.rank() == Rank{0}) start_ = simulator::usage();
        std::unique_ptr<Database> database;
        count(communicator, "create_database",
              [&] { must(Database::create(communicator, {.memory_size = shape_.memory}, database)); });
        communicator.barrier();
        if (job.rank() == Rank{0}) {
            heap_ = (heap_in_use() - heap_before_) / shape_.ranks;
            resident_ = simulator::usage().resident_bytes;
        }
        communicator.barrier();
        count_collectives(communicator);
        must(database->close());
    }

    Json json() const {
        Json calls;
        for (const auto& [name, counts] : calls_) calls[name] = counts.json();
        return {{"start_up",
                 {{"exchanges", start_.exchanges}, {"records", start_.records}, {"bytes", start_.record_bytes}}},
                {"memory", {{"heap_bytes", heap_}, {"resident_window_bytes", resident_}}},
                {"collectives", calls}};
    }

private:
    void count_collectives(Communicator& communicator) {
        constexpr size_t kLongWords = (size_t{64} << 10) / sizeof(uint64_t);
        uint64_t word = 1;
        std::vector<uint64_t> each(communicator.size());
        std::vector<uint64_t> received(communicator.size());
        std::vector<uint64_t> many(kLongWords);
        count(communicator, "barrier", [&] { communicator.barrier(); });
        count(communicator, "broadcast", [&] { communicator.broadcast(mutable_bytes_of(word), Rank{0}); });
        count(communicator, "reduce", [&] { communicator.reduce(std::span(&word, 1), Op::sum, Rank{0}); });
        count(communicator, "allreduce", [&] { communicator.allreduce(word, Op::sum); });
        count(communicator, "long_allreduce", [&] { communicator.allreduce(std::span(many), Op::sum); });
        count(communicator, "allgather", [&] { communicator.allgather(std::span(&word, 1), received); });
        count(communicator, "scan", [&] { communicator.exclusive_scan(word, Op::sum); });
        count(communicator, "alltoall", [&] { communicator.alltoall(each, received); });
    }

    void count(Communicator& communicator, const std::string& name, const std::function<void()>& call) {
        communicator.barrier();
        const collectives::Traffic& traffic = communicator.traffic();
        const fabric::Counters& counters = communicator.job().counters();
        const collectives::Traffic sent = traffic;
        const fabric::Counters posted = counters;
        call();
        CallCounts& counts = calls_[name];
        counts.messages.add(traffic.sent - sent.sent);
        counts.network_messages.add(traffic.sent_by_provider - sent.sent_by_provider);
        counts.network_bytes.add(traffic.bytes_by_provider - sent.bytes_by_provider);
        counts.operations.add(counters.operations - posted.operations);
        counts.trips.add(counters.trips - posted.trips);
    }

    JobShape shape_;
    uint64_t heap_before_;
    simulator::Usage start_;
    uint64_t heap_ = 0;
    uint64_t resident_ = 0;
    std::map<std::string, CallCounts> calls_;
};

}  // namespace

nlohmann::ordered_json count_job(const JobShape& shape) {
    JobCensus census(shape);
    must(simulator::simulate(shape.options(), [&](fabric::Job& job) { census.run(job); }));
    return census.json();
}

}  // namespace gdi::scale
