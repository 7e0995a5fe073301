// Structs of parameters, which a program built against another release passes shorter or longer.
#pragma once

#include <algorithm>

#include "base/bytes.hpp"
#include "base/status.hpp"

namespace gdi::api {

// Copies the members that both releases know, and leaves the rest of `params` alone.
inline Status copy_params(const char* type, Bytes given, size_t oldest_size, MutableBytes params) {
    if (given.size() < oldest_size || given.size() % sizeof(uint64_t) != 0 || given.size() > 4096) {
        return error(GDI_ERROR_SIZE, "the size of params is {}; pass sizeof({})", given.size(), type);
    }
    const size_t known = std::min(given.size(), params.size());
    copy_bytes(params.data(), given.first(known));
    for (const std::byte later : given.subspan(known)) {
        if (later != std::byte{}) return error(GDI_ERROR_ARGUMENT, "params has settings of a newer release");
    }
    return {};
}

}  // namespace gdi::api
