#include "graph_input.hpp"

#include <cctype>
#include <cstdio>

#include "gdi/bulk/kronecker.hpp"

namespace gdi::command {
namespace {

constexpr std::string_view kGeneratedPrefix = "kronecker:";
constexpr size_t kMostSkippedRowsShown = 20;

// A whole number, and then perhaps K, M, G or T for a power of 1024, which B or iB may follow.
Status parse_size(std::string_view flag, std::string_view text, uint64_t& size) {
    const size_t digits = std::min(text.find_first_not_of("0123456789"), text.size());
    std::string unit(text.substr(digits));
    for (char& letter : unit) letter = static_cast<char>(std::toupper(static_cast<unsigned char>(letter)));
    unsigned shift = 0;
    if (const size_t power = std::string_view("KMGT").find(unit[0]); power != std::string_view::npos) {
        shift = 10 * static_cast<unsigned>(power + 1);
        unit.erase(0, unit.ends_with("IB") ? 2 : 1);
    }
    if (parse_value(text.substr(0, digits), size).ok() && (unit.empty() || unit == "B") && size != 0 &&
        size <= UINT64_MAX >> shift) {
        size <<= shift;
        return {};
    }
    return error(kWrongUsage, "{}: {} is not a size such as 4096, 64M or 2G", flag, printable(text));
}

void tell(const std::string& line) {
    std::fputs(fmt::format("gdi: {}\n", line).c_str(), stderr);
}

void print_notices(const bulk::Report& report) {
    for (const std::string& notice : report.notices) tell(notice);
    if (report.skipped == 0) return;
    const size_t shown = std::min(report.skipped_rows.size(), kMostSkippedRowsShown);
    for (size_t i = 0; i < shown; ++i) tell(report.skipped_rows[i]);
    tell(fmt::format("skipped {} bad row{}{}", report.skipped, report.skipped == 1 ? "" : "s",
                     shown < report.skipped ? fmt::format(", of which {} are listed", shown) : ""));
}

}  // namespace

void GraphInput::declare(Flags& flags) {
    flags.argument("GRAPH", graph_, "An edge file, or kronecker:SCALE for a generated graph of 2^SCALE vertices");
    flags.option("--vertices", "FILE", list_.vertices, "The IDs of all vertices, one to a line");
    flags.toggle("--undirected", list_.undirected, "Treat every edge as undirected");
    flags.toggle("--dedupe", list_.dedupe, "Keep only the first of parallel edges");
    flags.toggle("--skip-bad-rows", list_.skip_bad_rows, "Skip and report bad rows, and do not stop at the first");
    declare_storage(flags);
}

void GraphInput::declare_storage(Flags& flags) {
    flags.option("--memory", "SIZE", memory_,
                 "The database's memory per rank, such as 64M; by default the host's share");
    flags.option("--block-size", "BYTES", storage_.block_size, "The size of a block: a multiple of 16")
        .between(kMinBlockSize, kMaxBlockSize);
}

bool GraphInput::is_generated() const {
    return graph_.starts_with(kGeneratedPrefix);
}

Status GraphInput::check() {
    if (memory_) GDI_TRY(parse_size("--memory", *memory_, storage_.memory_size));
    if (storage_.block_size % 16 != 0) {
        return error(kWrongUsage, "--block-size: {} is not a multiple of 16", storage_.block_size);
    }
    if (!is_generated()) return {};
    const std::string_view scale = std::string_view(graph_).substr(kGeneratedPrefix.size());
    if (!parse_value(scale, generated.scale).ok() || generated.scale > bulk::KroneckerEdges::kMaxScale) {
        return error(kWrongUsage, "{}: the scale must be a whole number from 0 to {}", printable(graph_),
                     bulk::KroneckerEdges::kMaxScale);
    }
    return list_.vertices.empty() ? Status() : error(kWrongUsage, "--vertices goes with an edge file only");
}

Status GraphInput::fill(Database& database) {
    if (!is_generated()) {
        list_.edges = graph_;
        return bulk::load_edge_list(database, list_, report_);
    }
    generated.undirected = generated.undirected || list_.undirected;
    generated.dedupe = generated.dedupe || list_.dedupe;
    return bulk::generate(database, generated, report_);
}

Status GraphInput::open(collectives::Communicator& communicator, std::unique_ptr<Database>& database) {
    const auto start = communicator.job().now();
    std::unique_ptr<Database> made;
    GDI_TRY(Database::create(communicator, storage_, made));
    if (Status status = fill(*made); status.failed()) {
        GDI_TRY(made->close());
        return status;
    }
    load_seconds_ = std::chrono::duration<double>(communicator.job().now() - start).count();
    if (communicator.rank() == Rank{0}) print_notices(report_);
    database = std::move(made);
    return {};
}

Status GraphInput::with_database(const std::function<Status(Database&)>& work) {
    const std::unique_ptr<fabric::Job> job = fabric::Job::start(fabric::JobOptions::from_environment());
    collectives::Communicator communicator(*job);
    std::unique_ptr<Database> database;
    GDI_TRY(open(communicator, database));
    const Status status = communicator.agree(work(*database));
    const Status closed = database->close();
    return status.ok() ? closed : status;
}

}  // namespace gdi::command
