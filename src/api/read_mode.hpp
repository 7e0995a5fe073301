// The read modes that a caller may ask for.
#pragma once

#include "gdi/database/database.hpp"

namespace gdi::api {

inline Status resolve_read_mode(int64_t constant, ReadMode& mode) {
    if (constant != GDIX_READ_OPTIMISTIC && constant != GDIX_READ_LOCKING) {
        return error(GDI_ERROR_STATE, "the read mode is {}; pass GDIX_READ_OPTIMISTIC or GDIX_READ_LOCKING", constant);
    }
    mode = constant == GDIX_READ_LOCKING ? ReadMode::locking : ReadMode::optimistic;
    return {};
}

}  // namespace gdi::api
