// The DB argument of a subcommand that adds to a database, which it creates if need be.
//
//     void declare(Flags& flags) override { output_.declare(flags); }
//     Status check() override { return output_.check(); }
//     Status run(const CommonFlags& common) override {
//         return output_.add(common, [&](Database& database, bulk::Report& report, Meter meter) { ... });
//     }
#pragma once

#include "gdi/bulk/loader.hpp"
#include "storage_flags.hpp"
#include "subcommand.hpp"

namespace gdi::command {

class DatabaseOutput {
public:
    using Load = std::function<Status(Database&, bulk::Report&, Meter)>;

    // DB becomes the next argument.
    void declare(Flags& flags);
    Status check();
    const std::string& path() const { return path_; }

    // Starts the job, opens or creates the database, calls `load` on every rank, and closes all again. What that adds
    // in one bulk::load() is saved as a whole or not at all. If it fails, a database made for it is removed. Rank 0
    // prints the report's notices and a summary.
    Status add(const CommonFlags& common, const Load& load);
    // As Subcommand's.
    std::string lasting_effect() const;

private:
    Status fill(collectives::Communicator& communicator, const Load& load, bulk::Report& report);

    std::string path_;
    StorageFlags storage_;
};

}  // namespace gdi::command
