// What a transaction knows about, and wants of, one lock word.
#pragma once

#include "bgdl/lock_word.hpp"

namespace gdi {

struct Guard {
    bgdl::Lock lock;
    // The version of the transaction's copy.
    bgdl::Version version = 0;
    // Where the result of the latest operation arrives.
    bgdl::LockWord result;
    // The transaction is counted among the readers.
    bool sharing = false;
    // The commit changes what the word guards.
    bool to_write = false;
    bool writing = false;
};

}  // namespace gdi
