// What a subcommand provides.
//
// To add one, write commands/NAME.cpp with a function `std::unique_ptr<Subcommand> make_NAME()` in this namespace, and
// add NAME to the list in tools/meson.build.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "base/status.hpp"
#include "flags.hpp"

namespace gdi::command {

// The flags that every subcommand takes. --provider, --interface and --domain are not here: they set GDI_PROVIDER and
// the like, where the library looks.
struct CommonFlags {
    // What the user asked for. Under another launcher the job's size may differ.
    uint32_t ranks = 1;
    bool json = false;
};

struct Description {
    // One word, or two for a member of a group, as in "bench oltp".
    std::string name;
    std::string summary;
    // Whole command lines, one to a line.
    std::string example;
};

class Subcommand {
public:
    virtual ~Subcommand() = default;

    virtual Description describe() const = 0;
    virtual void declare(Flags& flags) = 0;

    // Checks the flags against each other, before any rank is launched. Misuse has the code kWrongUsage.
    virtual Status check() { return {}; }

    // The command launches this many ranks if -n asks for fewer. Another launcher's job may still be smaller.
    virtual uint32_t least_ranks() const { return 1; }

    // Runs on every rank, and starts the job itself, with fabric::Job::start() or GDI_Init(). Rank 0 prints the
    // results. It never prints an error, but returns it or throws a Failure, and the command prints that once. All
    // ranks should agree on the error, since under srun and mpirun only rank 0 speaks.
    virtual Status run(const CommonFlags& common) = 0;

    // What a successful run has done for good, as in "the import is saved". With one, output that cannot be written is
    // no failure, which would have the user do the work twice.
    virtual std::string lasting_effect() const { return {}; }

    // A program to run as the ranks, in place of run().
    virtual std::vector<std::string> program() const { return {}; }
};

using Subcommands = std::vector<std::unique_ptr<Subcommand>>;

// The whole command: parses the line, launches ranks if need be, and returns the exit status.
int run_command(const Subcommands& subcommands, int argc, char** argv);

}  // namespace gdi::command
