// A test case: the settings of a database, and commands for it. Any part of a program is a program too.
#pragma once

#include <functional>
#include <span>

#include "collectives/communicator.hpp"
#include "model/model.hpp"

namespace gdi {
class Random;
}

namespace gdi::model {

struct Run;

enum class Scope : uint8_t {
    // The rank whose turn it is makes the calls, in a transaction that is opened if need be.
    transaction,
    // All ranks make the calls, at any time.
    anywhere,
    // All ranks make the calls, after an open transaction has committed. Then everything is compared.
    collective,
};

struct CommandKind {
    const char* name;
    Scope scope;
    uint32_t weight;
    // So many come first in a new program, to give the rest something to work on.
    uint32_t at_start;
    void (*perform)(Run&, Random&);
};
std::span<const CommandKind> command_kinds();

// The seed picks the arguments, from what the model has by then.
struct Command {
    uint32_t kind;
    uint32_t seed;
};

struct Program {
    uint32_t settings = 0;
    std::vector<Command> commands;
};

// Collective. Returns the calls up to the first difference from the model, or nothing; the same on all ranks.
std::string run_program(collectives::Communicator& communicator, const Program& program, Flaw flaw);

std::string program_text(const Program& program);
std::optional<Program> parse_program(const std::string& text);

// Tries random programs, and returns the first that fails, shrunk. It depends only on the seed and on the answers.
std::optional<Program> find_failing_program(uint64_t seed, int cases, const std::function<bool(const Program&)>& fails);

}  // namespace gdi::model
