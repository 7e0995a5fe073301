// What this rank last saw in other ranks' root buckets. It spares a look-up the first of its two round trips.
//
// Nothing keeps it current. That is safe because the table's own entries are no more than candidates either: the caller
// checks each, and takes a miss only from the table.
#pragma once

#include <cstdlib>
#include <memory>

#include "dht/bucket.hpp"

namespace gdi::dht {

class Hints {
public:
    // About 8 MiB, of which only what is used is ever touched.
    static constexpr uint64_t kMostLines = 80000;

    // Forgets everything. Buckets are numbered from 0 to `buckets` - 1.
    void reset(uint64_t buckets) {
        lines_.reset();
        count_ = std::min(buckets, kMostLines);
    }

    const Bucket::Slots* find(uint64_t bucket) const {
        if (!lines_) return nullptr;
        const Line& line = lines_[bucket % count_];
        return line.bucket_after == bucket + 1 ? &line.slots : nullptr;
    }

    void remember(uint64_t bucket, const Bucket::Slots& slots) {
        if (!lines_) lines_.reset(static_cast<Line*>(std::calloc(count_, sizeof(Line))));
        if (lines_) lines_[bucket % count_] = {bucket + 1, slots};
    }

private:
    struct Line {
        uint64_t bucket_after;
        Bucket::Slots slots;
    };
    struct Free {
        void operator()(Line* lines) const { std::free(lines); }
    };

    std::unique_ptr<Line[], Free> lines_;  // NOLINT(modernize-avoid-c-arrays): calloc leaves pages untouched
    uint64_t count_ = 0;
};

}  // namespace gdi::dht
