#include "fabric/board.hpp"

#include <algorithm>

#include "base/hash.hpp"

namespace gdi::fabric {
namespace {

uint64_t checksum_of(const Verdict& verdict) {
    return hash_bytes(bytes_of(verdict).subspan(sizeof verdict.checksum)) | 1U;
}

std::string_view cut_between_characters(std::string_view text, size_t limit) {
    if (text.size() <= limit) return text;
    while (limit > 0 && (static_cast<uint8_t>(text[limit]) & 0xC0U) == 0x80U) --limit;
    return text.substr(0, limit);
}

}  // namespace

Verdict Verdict::of(const Status& reason, Rank lost) {
    Verdict verdict = {};
    const std::string_view text = cut_between_characters(reason.message(), verdict.message.size());
    verdict.code = reason.ok() ? GDI_ERROR_INTERN : reason.code();
    verdict.lost = lost;
    verdict.length = text.size();
    std::copy(text.begin(), text.end(), verdict.message.begin());
    verdict.checksum = checksum_of(verdict);
    return verdict;
}

bool Verdict::whole() const {
    return checksum != 0 && length <= message.size() && checksum == checksum_of(*this);
}

Status Verdict::status() const {
    return {code, std::string(message.data(), length)};
}

uint64_t Board::segment_size(uint32_t seats) {
    return sizeof(Header) + uint64_t{seats} * sizeof(Seat);
}

Board::Board(Platform& platform, std::unique_ptr<Segment> segment, uint32_t seats, uint32_t my_seat)
    : platform_(platform),
      segment_(std::move(segment)),
      header_(reinterpret_cast<Header*>(segment_->data())),
      seats_(reinterpret_cast<Seat*>(header_ + 1)),
      seat_count_(seats),
      my_seat_(my_seat) {}

void Board::declare(const Verdict& verdict) {
    if (seat_used_.exchange(true)) {
        // Another thread of this rank is about to publish.
        while (!failed()) platform_.yield();
        return;
    }
    seats_[my_seat_].verdict = verdict;
    uint32_t none = 0;
    header_->alarm.compare_exchange_strong(none, my_seat_ + 1);
}

}  // namespace gdi::fabric
