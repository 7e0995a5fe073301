// Turns batches of one kind of name into another, where each name is known to one rank: pointers into serial numbers
// for a checkpoint, and back when it is loaded. A cache of bounded size spares most of the questions.
#pragma once

#include "base/prefetch.hpp"
#include "gdi/bulk/shuffle.hpp"

namespace gdi::persistence {

class Translator {
public:
    // Keys are never zero. Those that are dense and at most `highest_key` do not displace each other, up to a limit.
    Translator(collectives::Communicator& communicator, uint64_t highest_key)
        : ranks_(communicator.size()),
          mask_(std::bit_ceil(std::min(highest_key + 1, kMostCells)) - 1),
          cache_((mask_ + 1) * sizeof(Cell)),
          questions_(communicator),
          answers_(communicator),
          waiting_(ranks_) {}

    // Collective. Replaces each key by what answer(key) gives on the rank owner(key).
    template <class Owner, class Answer>
    void translate(std::span<uint64_t> keys, Owner&& owner, Answer&& answer) {
        constexpr size_t kAhead = 16;
        for (size_t i = 0; i < keys.size(); ++i) {
            if (i + kAhead < keys.size()) prefetch_line(&cell_of(keys[i + kAhead]));
            if (const Cell cell = cell_of(keys[i]); cell.key == keys[i]) {
                keys[i] = cell.value;
            } else {
                const Rank rank = owner(keys[i]);
                questions_.send(rank, keys[i]);
                waiting_[number(rank)].push_back(&keys[i]);
            }
        }
        questions_.exchange();
        for (uint32_t from = 0; from < ranks_; ++from) {
            for (const uint64_t key : questions_.received_from<uint64_t>(Rank{from})) {
                answers_.send<uint64_t>(Rank{from}, answer(key));
            }
        }
        answers_.exchange();
        for (uint32_t from = 0; from < ranks_; ++from) {
            const uint64_t* value = answers_.received_from<uint64_t>(Rank{from}).data();
            for (uint64_t* key : waiting_[from]) {
                cell_of(*key) = {*key, *value};
                *key = *value++;
            }
            waiting_[from].clear();
        }
    }

private:
    static constexpr uint64_t kMostCells = uint64_t{1} << 22;

    struct Cell {
        uint64_t key;
        uint64_t value;
    };

    Cell& cell_of(uint64_t key) const { return cache_.data<Cell>()[key & mask_]; }

    uint32_t ranks_;
    uint64_t mask_;
    bulk::Pages cache_;
    bulk::Shuffle questions_;
    bulk::Shuffle answers_;
    std::vector<std::vector<uint64_t*>> waiting_;
};

}  // namespace gdi::persistence
