#pragma once

#include "base/status.hpp"

namespace perf {

inline void insist(const gdi::Status& status) {
    if (status.failed()) throw gdi::Failure(status);
}

}  // namespace perf
