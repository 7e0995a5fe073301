// The bad rows of one source. They show up on any rank and in any order, so each rank keeps its earliest.
#pragma once

#include "gdi/bulk/loader.hpp"

namespace gdi::bulk {

class BadRows {
public:
    // These are as in Options.
    explicit BadRows(bool skip, std::string advice = {});

    // `cause` returns a Status, and is called only if that may be shown.
    template <class Cause>
    void add(Position position, Cause&& cause) {
        ++count_;
        if (earliest_.size() < most_kept_ || position < earliest_.front().position) keep({position, cause()});
    }

    // Collective, with the same result everywhere: the error of the first bad row, unless they are to be skipped.
    Status conclude(collectives::Communicator& communicator, const SourceBase& source, Report& report);

private:
    struct BadRow {
        Position position;
        Status cause;
    };

    void keep(BadRow row);
    std::vector<BadRow> gather(collectives::Communicator& communicator) const;

    bool skip_;
    std::string advice_;
    size_t most_kept_;
    uint64_t count_ = 0;
    // A heap, with the latest on top.
    std::vector<BadRow> earliest_;
};

}  // namespace gdi::bulk
