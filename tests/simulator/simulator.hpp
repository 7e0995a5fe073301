// Runs many ranks of the production Job as fibers of one thread, on simulated hosts and a hostile simulated fabric.
// Everything follows from the options: equal options give the same run, step for step.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "fabric/job.hpp"

namespace gdi::simulator {

using fabric::Duration;

// All but `mapped` reorder, tear, delay and refuse operations.
enum class Fabric : uint8_t {
    mapped,    // one host and no provider
    software,  // one host; every operation waits for its target to poll
    verbs,     // a put completes before it is delivered; atomics wait for their target to poll
    cxi,       // the NIC executes atomics, which must not share a word with the CPU's
    mixed,     // the software provider between hosts, and the mapped path within each
};
inline constexpr uint32_t kFabricCount = 5;

std::string_view name_of(Fabric fabric);

// How ranks are dealt to hosts.
enum class Placement : uint8_t {
    block,   // neighbours together
    cyclic,  // round the hosts in turn
    uneven,  // at random, so that hosts have different numbers; the last rank has a host to itself
};

struct Kill {
    Rank rank;
    uint64_t step;  // of those that RankReport::steps counts, from 1
};

struct Options {
    uint64_t seed = 1;
    uint32_t ranks = 2;
    // By default consecutive seeds take the fabrics in turn.
    std::optional<Fabric> fabric = {};
    // By default the seed chooses, as suits the fabric.
    std::optional<uint32_t> ranks_per_host = {};
    Placement placement = Placement::block;
    // Whether the software provider offers puts that keep their order. By default it does for five seeds in ten.
    std::optional<bool> orders_puts = {};
    // For counting: no rank stalls, and the provider is quick, refuses nothing and has generous limits.
    bool steady = false;
    // The provider that the job believes it has. One that promises more than the fabric keeps lets the faults show.
    std::optional<std::string> provider = {};
    std::optional<Kill> kill = {};
    // Global variables of which each rank has its own copy, starting from their present values.
    std::vector<void**> per_rank = {};

    uint64_t memory_per_rank = uint64_t{1} << 30;
    // It is a deadlock when no shared memory changes for this long, and a livelock after this many steps.
    Duration patience = std::chrono::seconds(100);
    uint64_t max_steps = 400'000'000;

    Fabric chosen_fabric() const { return fabric.value_or(static_cast<Fabric>(seed % kFabricCount)); }
};

struct RankReport {
    Status outcome;  // what Job::start or the body threw
    bool killed = false;
    uint64_t steps = 0;  // accesses, posts and waits, start-up included
    Duration ended_at = {};
};

// What a rank has used so far, beside the job's own counters.
struct Usage {
    uint64_t exchanges = 0;  // through the launcher, and what it read in them
    uint64_t records = 0;
    uint64_t record_bytes = 0;
    uint64_t segment_bytes = 0;   // of the segments that it created and keeps, touched or not
    uint64_t resident_bytes = 0;  // the pages of those that have been touched
};

struct Report {
    // A deadlock, a livelock or a broken rule of the fabric, with the seed. It stops every rank.
    std::string problem;
    std::vector<RankReport> ranks;
    uint64_t trace = 0;  // a hash of who ran when
    uint64_t steps = 0;
    uint64_t stalls = 0;
    uint64_t refused_posts = 0;

    // The problem or else the earliest exception on a rank that was not killed. Empty if there was neither.
    std::string trouble() const;
};

// Each rank starts a job, runs the body, and leaves the job.
//
// A killed or stopped rank runs no further until all others have ended. Then, so that it leaks nothing, its accesses
// and waits throw a Failure with GDIX_ERROR_RANK_LOST.
Report simulate(const Options& options, const std::function<void(fabric::Job&)>& body);

// The rank that is running, if a simulation is.
std::optional<Rank> running_rank();
// For a body.
Usage usage();
// For a body: lets time pass without calling into the job.
void sleep(Duration duration);
// For a body: kills its rank here.
[[noreturn]] void die();
// For a body: makes this the report's problem. It returns, and no rank gets past its next step.
void stop(std::string_view problem);

}  // namespace gdi::simulator
