#include "subcommand.hpp"

// The build defines GDI_SUBCOMMANDS as GDI_SUBCOMMAND(run) and so on, from its list of them.
namespace gdi::command {
#define GDI_SUBCOMMAND(name) std::unique_ptr<Subcommand> make_##name();
GDI_SUBCOMMANDS
#undef GDI_SUBCOMMAND
}  // namespace gdi::command

int main(int argc, char** argv) {
    gdi::command::Subcommands subcommands;
#define GDI_SUBCOMMAND(name) subcommands.push_back(gdi::command::make_##name());
    GDI_SUBCOMMANDS
#undef GDI_SUBCOMMAND
    return gdi::command::run_command(subcommands, argc, argv);
}
