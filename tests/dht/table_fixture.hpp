// A small table, used as a caller without locks would use it.
#pragma once

#include <gmock/gmock.h>

#include "dht/table.hpp"
#include "support/races.hpp"

namespace gdi::dht {

class BareTable {
public:
    // Collective.
    BareTable(collectives::Communicator& communicator, uint32_t roots, uint32_t overflow)
        : communicator_(communicator) {
        const uint64_t size = (uint64_t{1} + roots + overflow) * sizeof(Bucket);
        gdi::testing::require(Table::create(communicator.job(), communicator, size, roots, table_));
    }

    Table* operator->() const { return table_.get(); }
    Rank last_rank() const { return Rank{communicator_.size() - 1}; }

    Bucket read(Place place) const {
        Bucket copy;
        table_->get(place, copy);
        communicator_.job().await();
        return copy;
    }
    Status insert(const Item& item) const {
        Bucket root = read(table_->root_of(item.key));
        return table_->insert(item, root);
    }
    bool erase(const Item& item) const {
        Bucket root = read(table_->root_of(item.key));
        return table_->erase(item, root);
    }
    std::vector<bgdl::Pointer> find(Key key) const {
        std::vector<bgdl::Pointer> candidates;
        table_->find(key, read(table_->root_of(key)), candidates);
        return candidates;
    }

    // Collective: seals the roots, as holders of their locks would have, audits, and adds up all ranks' usage.
    Table::Usage usage() const {
        communicator_.barrier();
        for (Place root{communicator_.rank(), 0}; root.bucket < table_->roots(); ++root.bucket) {
            dht::Bucket copy = read(root);
            table_->put_root(root, copy, 0);
        }
        communicator_.job().await();
        Table::Usage mine;
        gdi::testing::require(communicator_.agree(table_->audit(mine)));
        return {communicator_.allreduce(mine.entries, collectives::Op::sum),
                communicator_.allreduce(mine.overflow_buckets, collectives::Op::sum)};
    }

private:
    collectives::Communicator& communicator_;
    std::unique_ptr<Table> table_;
};

}  // namespace gdi::dht
