// Runs the production code in the simulated fabric, and prints what it sends and keeps, as JSON.
#include <charconv>
#include <cstdio>

#include "counts.hpp"
#include "oltp/workload.h"

namespace gdi::scale {
namespace {

constexpr const char* kUsage = R"(usage: scale_counts job|transactions [FLAG VALUE]...
  job                 start-up, memory and the collectives
  transactions        each OLTP operation
  --ranks A,B,...     from 1 to 4096; by default 4,16,64,256,1024
  --ranks-per-host N  by default 1
  --fabric NAME       software, verbs, cxi or mixed; by default cxi
  --memory MIB        of the database, per rank; by default 1024
  --scale S           the graph has 2^S vertices; by default 12
  --transactions N    of each operation; by default 300
)";

struct Request {
    bool transactions = false;
    std::vector<uint32_t> ranks{4, 16, 64, 256, 1024};
    JobShape shape;
    Workload workload;
};

uint32_t number_in(std::string_view flag, std::string_view text, uint32_t most) {
    uint32_t value = 0;
    const auto [end, problem] = std::from_chars(text.begin(), text.end(), value);
    if (problem == std::errc() && end == text.end() && value >= 1 && value <= most) return value;
    throw Failure(error(GDI_ERROR_ARGUMENT, "{}: {} is not a number from 1 to {}", flag, printable(text), most));
}

simulator::Fabric fabric_named(std::string_view name) {
    using simulator::Fabric;
    for (const Fabric fabric : {Fabric::software, Fabric::verbs, Fabric::cxi, Fabric::mixed}) {
        if (name_of(fabric) == name) return fabric;
    }
    throw Failure(error(GDI_ERROR_ARGUMENT, "--fabric: {} is none with a provider", printable(name)));
}

void set_flag(Request& request, std::string_view flag, std::string_view value) {
    constexpr uint32_t kMostRanks = 4096;
    if (flag == "--ranks") {
        request.ranks.clear();
        for (size_t start = 0; start <= value.size();) {
            const size_t end = std::min(value.find(',', start), value.size());
            request.ranks.push_back(number_in(flag, value.substr(start, end - start), kMostRanks));
            start = end + 1;
        }
    } else if (flag == "--ranks-per-host") {
        request.shape.ranks_per_host = number_in(flag, value, kMostRanks);
    } else if (flag == "--fabric") {
        request.shape.fabric = fabric_named(value);
    } else if (flag == "--memory") {
        request.shape.memory = uint64_t{number_in(flag, value, 1U << 14)} << 20;
    } else if (flag == "--scale") {
        request.workload.scale = number_in(flag, value, 24);
    } else if (flag == "--transactions") {
        request.workload.transactions = number_in(flag, value, 1'000'000);
    } else {
        throw Failure(error(GDI_ERROR_ARGUMENT, "{} is not a flag", printable(flag)));
    }
}

Request read_request(std::span<char*> words) {
    const std::string_view subject = words.empty() ? "" : words[0];
    if (subject != "job" && subject != "transactions") must(error(GDI_ERROR_ARGUMENT, "say what to count"));
    if (words.size() % 2 == 0) must(error(GDI_ERROR_ARGUMENT, "every flag needs a value"));
    Request request;
    request.transactions = subject == "transactions";
    for (size_t i = 1; i < words.size(); i += 2) set_flag(request, words[i], words[i + 1]);
    return request;
}

nlohmann::ordered_json mix_shares() {
    nlohmann::ordered_json shares;
    for (const oltp_mix& mix : oltp_mixes) {
        for (size_t i = 0; i < OLTP_OPERATIONS; ++i) shares[mix.name][oltp_operation_names[i]] = mix.per_mille[i] / 1e3;
    }
    return shares;
}

nlohmann::ordered_json count(Request request) {
    JobShape& shape = request.shape;
    nlohmann::ordered_json all{{"fabric", name_of(shape.fabric)}, {"memory_bytes", shape.memory}};
    if (request.transactions) all.update({{"scale", request.workload.scale}, {"mixes", mix_shares()}});
    for (const uint32_t ranks : request.ranks) {
        shape.ranks = ranks;
        nlohmann::ordered_json run{{"ranks", ranks}, {"hosts", divide_up(ranks, shape.ranks_per_host)}};
        if (request.transactions) {
            run["operations"] = count_transactions(shape, request.workload);
        } else {
            run.update(count_job(shape));
        }
        all["runs"].push_back(run);
    }
    return all;
}

}  // namespace
}  // namespace gdi::scale

int main(int argc, char** argv) {
    using namespace gdi::scale;
    std::optional<Request> request;
    try {
        request = read_request(std::span(argv, static_cast<size_t>(argc)).subspan(1));
        std::puts(count(*request).dump(1).c_str());
        return 0;
    } catch (const gdi::Failure& failure) {
        fmt::print(stderr, "scale_counts: {}\n{}", failure.what(), request ? "" : kUsage);
        return request ? 1 : 2;
    }
}
