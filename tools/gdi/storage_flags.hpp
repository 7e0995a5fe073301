// The flags that say how a graph is held in memory.
#pragma once

#include "flags.hpp"
#include "gdi/database/database.hpp"

namespace gdi::command {

class StorageFlags {
public:
    // Complete after check().
    DatabaseOptions options;

    // --memory and --block-size.
    void declare(Flags& flags);
    Status check();

private:
    std::optional<std::string> memory_;
};

}  // namespace gdi::command
