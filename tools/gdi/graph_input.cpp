#include "graph_input.hpp"

#include <sys/stat.h>

#include "durability/folder.hpp"
#include "gdi/bulk/kronecker.hpp"
#include "load_report.hpp"
#include "progress.hpp"

namespace gdi::command {
namespace {

constexpr std::string_view kGeneratedPrefix = "kronecker:";

}  // namespace

Flag& GraphInput::declare(Flags& flags) {
    Flag& graph = flags.argument(
        "GRAPH", graph_,
        "A database directory, an edge file, or kronecker:SCALE for a generated graph of 2^SCALE vertices");
    files_.declare(flags);
    declare_storage(flags);
    return graph;
}

bool GraphInput::is_generated() const {
    return graph_.starts_with(kGeneratedPrefix);
}

bool GraphInput::is_stored() const {
    struct stat facts = {};
    return !is_generated() && stat(graph_.c_str(), &facts) == 0 && S_ISDIR(facts.st_mode);
}

Status GraphInput::check() {
    GDI_TRY(storage_.check());
    GDI_TRY(files_.check());
    if (is_stored()) {
        storage_.options.folder = durability::folder_at(graph_);
        storage_.options.access = writes ? Access::update : Access::read;
        if (!files_.describe_a_file() && !files_.undirected && !files_.dedupe && !files_.skips_bad_rows()) return {};
        return error(kWrongUsage,
                     "{} is a database; --vertices, --undirected and the other flags for reading are for edge files",
                     printable(graph_));
    }
    if (!is_generated()) {
        files_.add_edge_file(graph_);
        return {};
    }
    const std::string_view scale = std::string_view(graph_).substr(kGeneratedPrefix.size());
    if (!parse_value(scale, generated.scale).ok() || generated.scale > bulk::KroneckerEdges::kMaxScale) {
        return error(kWrongUsage, "{}: the scale must be a whole number from 0 to {}", printable(graph_),
                     bulk::KroneckerEdges::kMaxScale);
    }
    if (!files_.describe_a_file()) return {};
    return error(kWrongUsage, "--vertices and the flags for a file's format go with an edge file only");
}

Status GraphInput::fill(Database& database, Meter meter) {
    if (is_stored()) return {};
    if (!is_generated()) return files_.load(database, report_, meter);
    generated.undirected = generated.undirected || files_.undirected;
    generated.dedupe = generated.dedupe || files_.dedupe;
    return bulk::generate(database, generated, report_, meter);
}

Status GraphInput::make(collectives::Communicator& communicator, std::unique_ptr<Database>& database) {
    const Progress progress(communicator.rank(), "opening " + printable(graph_));
    std::unique_ptr<Database> made;
    GDI_TRY(Database::create(communicator, storage_.options, made));
    if (Status status = fill(*made, progress.meter()); status.failed()) {
        static_cast<void>(made->close());
        return status;
    }
    database = std::move(made);
    return {};
}

Status GraphInput::open(collectives::Communicator& communicator, std::unique_ptr<Database>& database) {
    const auto start = communicator.job().now();
    GDI_TRY(make(communicator, database));
    load_seconds_ = std::chrono::duration<double>(communicator.job().now() - start).count();
    if (communicator.rank() == Rank{0}) print_notices(report_);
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
