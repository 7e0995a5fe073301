// Takes in one source: its rows travel to their ranks in rounds, and are judged there once all have arrived.
#pragma once

#include "gdi/bulk/bad_rows.hpp"
#include "gdi/bulk/shuffle.hpp"
#include "gdi/bulk/staging.hpp"

namespace gdi::bulk {

// As Loader::add().
Status take_in(Staging& staging, Source<VertexRow>& source);
Status take_in(Staging& staging, Source<EdgeRow>& source);
Status take_in(Staging& staging, Source<PropertyRow>& source);

template <class Row>
class Intake : public Sink<Row> {
public:
    explicit Intake(Staging& staging)
        : staging_(staging),
          communicator_(staging.database.communicator()),
          bad_rows_(staging.options.skip_bad_rows, staging.options.advice) {}

    Status run(Source<Row>& source) {
        enum State : int { kDone, kMore, kFailed };
        bool more = true;
        int state = kMore;
        while (state == kMore) {
            while (more && !full()) more = source.feed(*this);
            pass_on();
            const State mine = more ? kMore : kDone;
            state = communicator_.allreduce<int>(staging_.trouble.ok() ? mine : kFailed, collectives::Op::max);
        }
        if (state == kDone) {
            GDI_TRY(source.finish());
            settle();
        }
        GDI_TRY(communicator_.agree(staging_.trouble));
        return bad_rows_.conclude(communicator_, source, staging_.report);
    }

    void reject(Position position, std::string cause) final {
        bad_rows_.add(position, [&] { return Status(GDI_ERROR_FILE_FORMAT, std::move(cause)); });
    }

protected:
    // Whether a round's worth of rows has been added.
    virtual bool full() const = 0;
    // Collective: ends a round.
    virtual void pass_on() = 0;
    // Collective: decides between the rows that clash, now that all are there.
    virtual void settle() = 0;

    // These two return whether the row is good, and count it as bad if not.
    bool check_size(Position position, size_t size) {
        if (size <= StagedEdge::kMaxSize) return true;
        bad_rows_.add(position,
                      [] { return error(GDI_ERROR_SIZE_LIMIT, "a row takes at most {} bytes", StagedEdge::kMaxSize); });
        return false;
    }
    bool check_name(Position position, VertexName name) {
        if (!name.id.empty()) return check_size(position, record_size(name.id.size()) + record_size(0));
        bad_rows_.add(position, [] { return error(GDI_ERROR_VERTEX, "the ID of a vertex is missing"); });
        return false;
    }
    void reject_taken(Position position, VertexName name) {
        bad_rows_.add(position, [&] {
            return error(GDI_ERROR_NON_UNIQUE_ID, "{} is a duplicate", describe(staging_.database.catalog(), name));
        });
    }

    Staging& staging_;
    collectives::Communicator& communicator_;
    BadRows bad_rows_;
};

// Sorts pointers to rows by their positions.
template <class Header>
void sort_by_position(std::vector<std::pair<Position, Header*>>& rows) {
    const auto position = &std::pair<Position, Header*>::first;
    if (!std::ranges::is_sorted(rows, {}, position)) std::ranges::stable_sort(rows, {}, position);
}

}  // namespace gdi::bulk
