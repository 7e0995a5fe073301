// How a transaction that keeps meeting conflicts is tried again.
#pragma once

#include "gdi/database/database.hpp"

namespace gdi {

class Retry {
public:
    explicit Retry(Database& database) : job_(database.job()), mode_(database.read_mode()) {}

    // For the next attempt.
    ReadMode mode() const { return mode_; }
    // Call after a conflict. Backs off, and returns whether to make another attempt.
    bool again();

private:
    fabric::Job& job_;
    ReadMode mode_;
    unsigned conflicts_ = 0;
    fabric::Duration first_conflict_{};
    fabric::Duration attempt_began_{};
};

}  // namespace gdi
