#include "algo/algorithms.hpp"

#include <cmath>

#include "analytics/kernels/bfs.hpp"
#include "analytics/kernels/cdlp.hpp"
#include "analytics/kernels/lcc.hpp"
#include "analytics/kernels/pagerank.hpp"
#include "analytics/kernels/sssp.hpp"
#include "analytics/kernels/wcc.hpp"
#include "analytics/projection/id_order.hpp"
#include "gdi/transactions/transaction.hpp"

namespace gdi::command {
namespace {

using analytics::Best;
using analytics::Integers;
using analytics::Ordinals;
using analytics::Projection;
using analytics::Reals;

constexpr uint64_t kDefaultHops = 2;
constexpr uint64_t kDefaultCdlpIterations = 10;
// PageRank runs to this tolerance unless it is given a number of iterations, and gives up after this many.
constexpr double kDefaultTolerance = 1e-9;
constexpr uint64_t kMostPageRankIterations = 1000;

template <class Values>
Values& make_values(const Projection& projection, AlgorithmResult& result) {
    return result.values.emplace<Values>(projection.size());
}

AlgorithmResult compute_bfs(const Projection& projection, const AlgorithmSettings& settings) {
    AlgorithmResult result;
    const analytics::BfsSummary summary =
        bfs(projection, {settings.source, UINT64_MAX, settings.partition}, make_values<Integers>(projection, result));
    result.facts = {{"reached", summary.reached}, {"depth", summary.depth}};
    return result;
}

AlgorithmResult compute_khop(const Projection& projection, const AlgorithmSettings& settings) {
    AlgorithmResult result;
    const uint64_t hops = settings.hops.value_or(kDefaultHops);
    const analytics::BfsSummary summary =
        bfs(projection, {settings.source, hops, settings.partition}, make_values<Integers>(projection, result));
    result.facts = {{"hops", hops}, {"reached", summary.reached}};
    return result;
}

AlgorithmResult compute_pagerank(const Projection& projection, const AlgorithmSettings& settings) {
    analytics::PageRankOptions options;
    options.damping = settings.damping.value_or(options.damping);
    options.max_iterations = settings.iterations.value_or(kMostPageRankIterations);
    options.tolerance = settings.tolerance.value_or(settings.iterations ? 0 : kDefaultTolerance);
    options.partition = settings.partition;

    AlgorithmResult result;
    const analytics::PageRankSummary summary = pagerank(projection, options, make_values<Reals>(projection, result));
    result.facts = {{"damping", options.damping}, {"iterations", summary.iterations}, {"change", summary.change}};
    if (options.tolerance > 0 && summary.change >= options.tolerance) {
        result.warning = error(GDI_WARNING_OTHER,
                               "the scores still changed by {:.3g} in iteration {}; raise --iterations or --tolerance",
                               summary.change, summary.iterations);
    }
    return result;
}

AlgorithmResult compute_wcc(const Projection& projection, const AlgorithmSettings& /*settings*/) {
    AlgorithmResult result;
    wcc(projection, make_values<Ordinals>(projection, result));
    return result;
}

AlgorithmResult compute_cdlp(const Projection& projection, const AlgorithmSettings& settings) {
    AlgorithmResult result;
    const uint64_t most = settings.iterations.value_or(kDefaultCdlpIterations);
    result.facts = {{"iterations", cdlp(projection, most, make_values<Ordinals>(projection, result))}};
    return result;
}

AlgorithmResult compute_lcc(const Projection& projection, const AlgorithmSettings& /*settings*/) {
    AlgorithmResult result;
    const analytics::LccSummary summary = lcc(projection, make_values<Reals>(projection, result));
    result.facts = {{"triangles", summary.triangles}, {"mean_coefficient", summary.mean}};
    return result;
}

AlgorithmResult compute_sssp(const Projection& projection, const AlgorithmSettings& settings) {
    AlgorithmResult result;
    sssp(projection, settings.source, make_values<Reals>(projection, result));
    return result;
}

void summarise_scores(const Projection& projection, size_t top, AlgorithmResult& result) {
    result.top = top_vertices(projection, std::get<Reals>(result.values), Best::highest, top);
}

void summarise_depths(const Projection& projection, size_t top, AlgorithmResult& result) {
    Reals depths(projection.size());
    std::ranges::transform(std::get<Integers>(result.values), depths.begin(), [](int64_t depth) {
        return depth == analytics::kUnreached ? HUGE_VAL : static_cast<double>(depth);
    });
    result.top = top_vertices(projection, depths, Best::lowest, top);
}

void summarise_distances(const Projection& projection, size_t top, AlgorithmResult& result) {
    const Reals& distances = std::get<Reals>(result.values);
    uint64_t reached = 0;
    double farthest = 0;
    for (const double distance : distances) {
        if (std::isinf(distance)) continue;
        ++reached;
        farthest = std::max(farthest, distance);
    }
    result.facts = {{"reached", projection.communicator().allreduce(reached, collectives::Op::sum)},
                    {"farthest", projection.communicator().allreduce(farthest, collectives::Op::max)}};
    result.top = top_vertices(projection, distances, Best::lowest, top);
}

void summarise_groups(const Projection& projection, size_t top, std::string_view noun, AlgorithmResult& result) {
    analytics::Groups groups = count_groups(projection, std::get<Ordinals>(result.values), top);
    result.facts.insert(result.facts.end(), {{noun, groups.count}, {"largest", groups.largest_size}});
    result.top = std::move(groups.largest);
}

void summarise_components(const Projection& projection, size_t top, AlgorithmResult& result) {
    summarise_groups(projection, top, "components", result);
}

void summarise_communities(const Projection& projection, size_t top, AlgorithmResult& result) {
    summarise_groups(projection, top, "communities", result);
}

using enum Algorithm::Trait;

constexpr std::array<Algorithm, 9> kAlgorithms{{
    {"bfs", kSource | kPartition, "depth", compute_bfs, summarise_depths},
    {"khop", kSource | kHops | kPartition, "depth", compute_khop, summarise_depths},
    {"pagerank", kIterations | kDampingAndTolerance | kPartition, "score", compute_pagerank, summarise_scores},
    {"wcc", kGroups, "component", compute_wcc, summarise_components},
    {"cdlp", kIterations | kGroups, "community", compute_cdlp, summarise_communities},
    {"lcc", 0, "coefficient", compute_lcc, summarise_scores},
    {"sssp", kSource | kWeight, "distance", compute_sssp, summarise_distances},
    {"gcn", kGcn | kGroups, "class", nullptr, nullptr},
    {"bi2", kBi2, "", nullptr, nullptr},
}};

}  // namespace

void Algorithm::prepare(const Projection& projection, const AlgorithmSettings& settings) const {
    if (has(kGroups)) projection.id_order();
    if (settings.partition == analytics::Partition::by_edge) projection.grid();
}

std::span<const Algorithm> all_algorithms() {
    return kAlgorithms;
}

std::vector<std::string> algorithm_names() {
    std::vector<std::string> names(kAlgorithms.size());
    std::ranges::transform(kAlgorithms, names.begin(), &Algorithm::name);
    return names;
}

const Algorithm& algorithm_named(std::string_view name) {
    return *std::ranges::find(kAlgorithms, name, &Algorithm::name);
}

std::optional<analytics::Home> pick_source(const Projection& projection, const std::function<uint64_t(uint64_t)>& key,
                                           std::string& name) {
    if (projection.total_vertices() == 0) return std::nullopt;
    const std::span<const uint64_t> ordinals = projection.id_order().ordinals();
    // Whether it is a dead end, its key, its ordinal and its home.
    using Bid = std::array<uint64_t, 4>;
    Bid best{UINT64_MAX};
    for (analytics::Index vertex = 0; vertex < projection.size(); ++vertex) {
        const bool dead_end = projection.degree(vertex, analytics::Direction::out) == 0;
        best = std::min(best, {dead_end, key(ordinals[vertex]), ordinals[vertex], projection.home(vertex).key()});
    }
    best = std::ranges::min(projection.communicator().allgather(best));
    name = projection.id_order().names_of(std::span(&best[2], 1)).front();
    return analytics::Home::of(best[3]);
}

Status read_collectively(Database& database, const std::function<Status()>& work) {
    Transaction transaction(database);
    GDI_TRY(transaction.start(ReadMode::collective));
    Status status = work();
    GDI_TRY(transaction.commit());
    return status;
}

}  // namespace gdi::command
