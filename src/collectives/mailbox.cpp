#include "collectives/mailbox.hpp"

#include <utility>

#include "base/hash.hpp"
#include "collectives/combine.hpp"

namespace gdi::collectives {
namespace {

// Between mapped ranks a fragment costs nothing extra, and short ones let the two copies overlap.
constexpr uint64_t kMappedFragment = uint64_t{16} << 10;
// Up to this size, hashing a payload at both ends is quicker than a second put for its header.
constexpr uint64_t kLargestChecksummed = uint64_t{64} << 10;
constexpr int kCreditBits = 16;
static_assert(Layout::kLargestRing / Layout::kLine < (1U << kCreditBits));

// | bytes left in the message, this fragment's included: 56 bits | log2 of the fragment limit: 7 | checksummed: 1 |
struct FragmentShape {
    uint64_t remaining;
    uint64_t limit;
    bool checksummed;

    static FragmentShape unpack(uint64_t word) { return {word >> 8, uint64_t{1} << (word >> 1 & 63), (word & 1) != 0}; }
    uint64_t pack() const {
        return remaining << 8 | static_cast<uint64_t>(std::countr_zero(limit)) << 1 | uint64_t{checksummed};
    }
    uint64_t length() const { return std::min(remaining, limit); }
    uint64_t footprint() const { return round_up(sizeof(FragmentHeader) + length(), Layout::kLine); }
};

template <class Span>
void count_fragment(Message<Span>& message, const FragmentShape& shape) {
    message.moved += shape.length();
    message.done = shape.length() == shape.remaining;
}

void take_from(const std::byte* payload, uint64_t length, const Incoming& message) {
    message.data.for_range(message.moved, length, [&](MutableBytes piece, uint64_t at) {
        if (message.reduction) {
            combine(piece, payload + at, *message.reduction);
        } else {
            copy_bytes(piece.data(), {payload + at, piece.size()});
        }
    });
}

}  // namespace

Mailbox::Mailbox(fabric::Window& window, const Layout& layout, const History& history)
    : window_(window),
      job_(window.job()),
      layout_(layout),
      history_(history),
      writers_(layout.rings(), {.limit = layout.ring_size()}),
      readers_(layout.rings()),
      staging_(sizeof(FragmentHeader) + kLargestChecksummed) {}

Outgoing Mailbox::to(Route route, Stretches<Bytes> data) {
    const Outgoing message{{route, false, 0, data}, {}, 0};
    if (layout_.is_shared(message.ring)) writers_[message.ring] = {};
    ++traffic_.sent;
    traffic_.bytes_sent += data.size();
    if (!window_.is_mapped(route.peer)) {
        ++traffic_.sent_by_provider;
        traffic_.bytes_by_provider += data.size();
    }
    return message;
}

Incoming Mailbox::from(Route route, Stretches<MutableBytes> data, std::optional<Reduction> reduction) {
    const Incoming message{{route, false, 0, data}, reduction};
    if (layout_.is_shared(message.ring)) {
        readers_[message.ring] = {};
        put_credit(message);
    }
    ++traffic_.received;
    return message;
}

bool Mailbox::step(std::span<Outgoing> sends, std::span<Incoming> receives) {
    bool moved = false;
    for (Outgoing& message : sends) moved |= !message.done && push(message);
    if (moved) release_headers(sends);
    for (Incoming& message : receives) moved |= !message.done && pull(message);
    return moved;
}

void Mailbox::order_puts_to(Rank peer) {
    if (window_.is_mapped(peer)) {
        job_.await();
    } else {
        job_.order_puts();
    }
}

uint64_t Mailbox::key_at(uint32_t distance, uint64_t position) const {
    return mix(history_.digest() + position + (uint64_t{distance} << 44));
}

uint64_t Mailbox::credit_epoch(uint32_t ring) const {
    return layout_.is_shared(ring) ? history_.sequence() << kCreditBits : 0;
}

bool Mailbox::push(Outgoing& message) {
    const bool mapped = window_.is_mapped(message.peer);
    FragmentShape shape{message.data.size() - message.moved, mapped ? kMappedFragment : layout_.largest_fragment(),
                        false};
    shape.checksummed = !mapped && shape.length() <= kLargestChecksummed && !layout_.is_shared(message.ring);
    if (!has_room(message, shape.footprint())) return false;

    Writer& writer = writers_[message.ring];
    const uint64_t offset = layout_.fragment_offset(message.ring, writer.position);
    const uint64_t key = key_at(message.distance, writer.position);
    const uint64_t masked_shape = key ^ shape.pack();
    const FragmentHeader header{.seal = mix(key) + masked_shape, .masked_shape = masked_shape};
    if (shape.checksummed) {
        put_with_checksum(message, header, offset, shape.length());
    } else {
        message.data.for_range(message.moved, shape.length(), [&](Bytes piece, uint64_t at) {
            window_.put_unconfirmed(message.peer, offset + sizeof header + at, piece);
        });
        message.held_header = header;
        message.held_offset = offset;
    }
    writer.position += shape.footprint();
    count_fragment(message, shape);
    return true;
}

bool Mailbox::has_room(const Outgoing& message, uint64_t footprint) {
    Writer& writer = writers_[message.ring];
    if (writer.position + footprint <= writer.limit) return true;
    uint64_t credit = 0;
    order_puts_to(message.peer);  // no word of the last lap may land on the next
    window_.get_own(layout_.credit_offset(message.ring, message.peer), mutable_bytes_of(credit));
    if ((credit >> kCreditBits << kCreditBits) != credit_epoch(message.ring)) return false;
    const uint64_t lines_behind = static_cast<uint16_t>(writer.position / Layout::kLine - credit);
    writer.limit = writer.position - lines_behind * Layout::kLine + layout_.ring_size();
    return writer.position + footprint <= writer.limit;
}

void Mailbox::put_with_checksum(const Outgoing& message, FragmentHeader header, uint64_t offset, uint64_t length) {
    std::byte* const payload = staging_.data() + sizeof header;
    message.data.for_range(message.moved, length, [&](Bytes piece, uint64_t at) { copy_bytes(payload + at, piece); });
    header.checksum = hash_bytes({payload, length}, header.seal);
    store(staging_.data(), header);
    window_.put_unconfirmed(message.peer, offset, Bytes(staging_).first(sizeof header + length));
}

void Mailbox::release_headers(std::span<Outgoing> sends) {
    for (const Outgoing& message : sends) {
        if (message.held_offset != 0) order_puts_to(message.peer);
    }
    for (Outgoing& message : sends) {
        if (message.held_offset == 0) continue;
        window_.put_unconfirmed(message.peer, std::exchange(message.held_offset, 0),
                                bytes_of(message.held_header).first(offsetof(FragmentHeader, checksum)));
    }
}

bool Mailbox::pull(Incoming& message) {
    Reader& reader = readers_[message.ring];
    const uint64_t offset = layout_.fragment_offset(message.ring, reader.position);
    const uint64_t key = key_at(message.distance, reader.position);
    FragmentHeader header;
    window_.get_own(offset, mutable_bytes_of(header));
    if (header.seal != mix(key) + header.masked_shape) return false;

    const FragmentShape shape = FragmentShape::unpack(key ^ header.masked_shape);
    if (shape.remaining != message.data.size() - message.moved) {
        job_.fail(error(GDI_ERROR_NOT_SAME, "in {}, rank {} sent {} bytes to rank {}, which expected {}",
                        describe(history_.current()), number(message.peer), shape.remaining, number(job_.rank()),
                        message.data.size()));
    }
    if (!shape.checksummed) {
        take_delivered(message, offset + sizeof header, shape.length());
    } else if (!take_checked(message, header, offset + sizeof header, shape.length())) {
        return false;
    }
    reader.position += shape.footprint();
    count_fragment(message, shape);

    if (message.done && layout_.is_shared(message.ring)) {
        // A late credit of this loan must not land on the next loan's.
        if (reader.reported != 0) order_puts_to(message.peer);
    } else if (reader.position - reader.reported >= layout_.ring_size() / 4) {
        order_puts_to(message.peer);
        put_credit(message);
    }
    return true;
}

bool Mailbox::take_checked(const Incoming& message, const FragmentHeader& header, uint64_t offset, uint64_t length) {
    const MutableBytes payload(staging_.data(), length);
    if (length > 0) window_.get_own(offset, payload);
    if (hash_bytes(payload, header.seal) != header.checksum) return false;
    take_from(payload.data(), length, message);
    return true;
}

void Mailbox::take_delivered(const Incoming& message, uint64_t offset, uint64_t length) {
    // The sender leaves these bytes alone until it has a credit for them.
    if (message.reduction) return take_from(window_.local() + offset, length, message);
    message.data.for_range(message.moved, length,
                           [&](MutableBytes piece, uint64_t at) { window_.get_own(offset + at, piece); });
}

void Mailbox::put_credit(const Incoming& message) {
    Reader& reader = readers_[message.ring];
    reader.reported = reader.position;
    window_.put_word_unconfirmed(message.peer, layout_.credit_offset(message.ring, job_.rank()),
                                 credit_epoch(message.ring) | static_cast<uint16_t>(reader.position / Layout::kLine));
}

}  // namespace gdi::collectives
