// From the words of a command line to a subcommand with its flags set.
#pragma once

#include "subcommand.hpp"

namespace gdi::command {

struct Request {
    // Null if the user asked only for `text`: the help or the version.
    Subcommand* subcommand = nullptr;
    std::string text;
    CommonFlags common;
    std::optional<std::string> provider;
    std::optional<std::string> interface;
    std::optional<std::string> domain;
};

// `words` leaves out the program's name. Fails with kWrongUsage.
Status parse_command_line(const Subcommands& subcommands, std::vector<std::string> words, Request& request);

}  // namespace gdi::command
