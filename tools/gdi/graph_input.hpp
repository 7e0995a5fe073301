// The GRAPH argument and the flags that go with it, for every subcommand that works on a graph.
//
//     void declare(Flags& flags) override { graph_.declare(flags); }
//     Status check() override { return graph_.check(); }
//     Status run(const CommonFlags&) override { return graph_.with_database([&](Database& database) { ... }); }
#pragma once

#include "file_flags.hpp"
#include "gdi/bulk/edge_list.hpp"
#include "gdi/bulk/generator.hpp"
#include "storage_flags.hpp"

namespace gdi::command {

class GraphInput {
public:
    // What kronecker:SCALE has besides its scale, for a subcommand to choose before it opens the graph.
    bulk::GeneratorOptions generated;
    // A database directory is opened read-only unless this is set before check().
    bool writes = false;

    // GRAPH becomes the next argument, which is returned.
    Flag& declare(Flags& flags);
    // Only --memory and --block-size, for a subcommand that calls set_graph() instead.
    void declare_storage(Flags& flags) { storage_.declare(flags); }
    void set_graph(std::string graph) { graph_ = std::move(graph); }
    // Call it before opening.
    Status check();

    // As the user wrote it.
    const std::string& name() const { return graph_; }
    bool is_generated() const;
    bool is_stored() const;
    // The paths that open() may read.
    std::vector<std::string> files() const { return is_stored() ? std::vector{graph_} : files_.paths(); }
    // For a subcommand to set the read mode, say.
    DatabaseOptions& database_options() { return storage_.options; }

    // Collective, with the same result everywhere. Rank 0 prints progress, notices and skipped rows to standard error.
    // The caller closes the database; after a failure there is none.
    Status open(collectives::Communicator& communicator, std::unique_ptr<Database>& database);
    // Starts the job, opens the graph, calls `work` on every rank, and closes all again.
    Status with_database(const std::function<Status(Database&)>& work);

    // After opening.
    const bulk::Report& report() const { return report_; }
    double load_seconds() const { return load_seconds_; }

private:
    Status fill(Database& database, Meter meter);
    Status make(collectives::Communicator& communicator, std::unique_ptr<Database>& database);

    std::string graph_;
    FileFlags files_;
    StorageFlags storage_;
    bulk::Report report_;
    double load_seconds_ = 0;
};

}  // namespace gdi::command
