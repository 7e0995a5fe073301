// Judges a history of transactions that append unique values to lists and read them, in the manner of Elle (Kingsbury
// and Alvaro, VLDB 2020). A list shows the order of its writes, which gives every dependency between transactions.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "support/races.hpp"

namespace gdi::checkers {

using Words = std::vector<uint64_t>;

struct Access {
    enum class Kind : uint8_t { append, read };

    Kind kind;
    uint64_t key;
    // The one that was appended, or all that were read.
    Words values;
};

struct Recorded {
    testing::Period period;
    bool committed = false;
    std::vector<Access> accesses;
};

struct History {
    std::vector<Recorded> transactions;
    // By key, after all transactions. A list that is not here is empty.
    std::map<uint64_t, Words> final_lists;
};

// Empty if the history is strictly serializable, and aborted transactions too have read only committed states.
// Otherwise the name of the first anomaly, a colon, and the evidence. The names of G0, G1a, G1b, G1c and G2 are Adya's.
std::string find_anomaly(const History& history);

}  // namespace gdi::checkers
