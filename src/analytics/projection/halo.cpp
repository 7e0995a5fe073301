#include "analytics/projection/halo.hpp"

#include <numeric>

namespace gdi::analytics {
namespace {

template <class Convert>
std::vector<uint64_t> converted_counts(collectives::Counts counts, Convert convert) {
    std::vector<uint64_t> result(counts.size());
    std::transform(counts.begin(), counts.end(), result.begin(), convert);
    return result;
}

uint64_t words_for_bits(uint64_t bits) {
    return divide_up(bits, Bitmap::kWordBits);
}

}  // namespace

Halo::Halo(collectives::Communicator& communicator, std::vector<uint64_t> homes)
    : communicator_(&communicator), homes_(std::move(homes)) {
    std::vector<std::vector<Index>> wanted(communicator.size());
    for (const uint64_t key : homes_) wanted[number(Home::of(key).rank)].push_back(Home::of(key).index);
    communicator.alltoallv(wanted, mirrored_);
    for (uint32_t peer = 0; peer < communicator.size(); ++peer) {
        ghost_counts_.push_back(wanted[peer].size());
        mirrored_counts_.push_back(mirrored_[peer].size());
    }
}

uint64_t Halo::memory_size() const {
    return (homes_.size() + 3 * ghost_counts_.size()) * sizeof(uint64_t) + mirrored_.values.size() * sizeof(Index);
}

void Halo::swap(Bytes send, collectives::Counts send_rows, MutableBytes receive, collectives::Counts receive_rows,
                size_t row_size) const {
    const auto in_bytes = [&](uint64_t rows) { return rows * row_size; };
    communicator_->alltoallv(send, converted_counts(send_rows, in_bytes), receive,
                             converted_counts(receive_rows, in_bytes));
}

void Halo::pull(const Bitmap& owned, Bitmap& ghosts, Index first) const {
    std::vector<uint64_t> send;
    for (uint32_t peer = 0; peer < communicator_->size(); ++peer) {
        for (std::span<const Index> items = mirrored_[peer]; !items.empty();) {
            const size_t count = std::min<size_t>(items.size(), Bitmap::kWordBits);
            uint64_t word = 0;
            for (size_t bit = count; bit-- > 0;) word = word * 2 + static_cast<uint64_t>(owned.has(items[bit]));
            send.push_back(word);
            items = items.subspan(count);
        }
    }

    const std::vector<uint64_t> counts = converted_counts(ghost_counts_, words_for_bits);
    std::vector<uint64_t> received(std::accumulate(counts.begin(), counts.end(), uint64_t{0}));
    communicator_->alltoallv(send, converted_counts(mirrored_counts_, words_for_bits), received, counts);

    auto word = received.begin();
    uint64_t start = first;
    for (const uint64_t count : ghost_counts_) {
        for (uint64_t done = 0; done < count; done += Bitmap::kWordBits) ghosts.add_word(start + done, *word++);
        start += count;
    }
}

}  // namespace gdi::analytics
