// gdi run: starts a program's ranks on this host.
#include "subcommand.hpp"

namespace gdi::command {
namespace {

class RunCommand final : public Subcommand {
public:
    Description describe() const override {
        return {"run", "Start N ranks of a program on this host", "gdi run -n 4 -- ./my_program input.txt"};
    }
    void declare(Flags& flags) override { flags.program("PROGRAM", program_, "What each rank runs"); }
    std::vector<std::string> program() const override { return program_; }
    Status run(const CommonFlags& /*common*/) override { return error(kWrongUsage, "PROGRAM is missing"); }

private:
    std::vector<std::string> program_;
};

}  // namespace

std::unique_ptr<Subcommand> make_run() {
    return std::make_unique<RunCommand>();
}

}  // namespace gdi::command
