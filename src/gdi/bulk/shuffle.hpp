// Messages that are gathered for each rank and exchanged in rounds, so that their memory stays bounded.
#pragma once

#include "collectives/communicator.hpp"
#include "gdi/bulk/row_store.hpp"

namespace gdi::bulk {

class Shuffle {
public:
    explicit Shuffle(collectives::Communicator& communicator)
        : communicator_(communicator),
          lanes_(communicator.size()),
          round_size_(std::clamp<size_t>(communicator.size() * size_t{4096}, size_t{1} << 19, size_t{1} << 26)) {}

    // One exchange carries rows, or else values of one type. The first returns the row's place for sent().
    template <class Header>
    size_t send_row(Rank rank, const Header& header, Bytes first, Bytes second = {}) {
        const size_t place = lanes_[number(rank)].used;
        write_row(extend(rank, row_size(header)), header, first, second);
        return place;
    }
    template <class T>
    void send(Rank rank, const T& value) {
        store(extend(rank, sizeof value), value);
    }
    // Whether it is time for an exchange.
    bool full() const { return gathered_ >= round_size_; }

    // Collective.
    void exchange() {
        std::vector<Bytes> parts;
        parts.reserve(lanes_.size());
        for (Lane& lane : lanes_) parts.emplace_back(lane.bytes.data(), std::exchange(lane.used, 0));
        gathered_ = 0;
        communicator_.alltoallv(parts, received_);
    }

    // These last until the next exchange.
    Bytes received() const { return received_.values; }
    template <class T = std::byte>
    std::span<const T> received_from(Rank rank) const {
        const Bytes part = received_[number(rank)];
        return {reinterpret_cast<const T*>(part.data()), part.size() / sizeof(T)};
    }
    // This lasts until the first message after the exchange.
    template <class Header>
    const Header& sent(Rank rank, size_t place) const {
        return *reinterpret_cast<const Header*>(lanes_[number(rank)].bytes.data() + place);
    }

private:
    struct Lane {
        Buffer bytes;
        size_t used = 0;
    };

    std::byte* extend(Rank rank, size_t size) {
        Lane& lane = lanes_[number(rank)];
        lane.used += size;
        gathered_ += size;
        if (lane.used > lane.bytes.size()) [[unlikely]]
            lane.bytes.resize(lane.used + lane.used / 2);
        return lane.bytes.data() + (lane.used - size);
    }

    collectives::Communicator& communicator_;
    std::vector<Lane> lanes_;
    size_t round_size_;
    size_t gathered_ = 0;
    collectives::Parts<std::byte> received_;
};

// Collective. Calls round(), which returns whether this rank has more to send, until no rank has.
template <class Round>
void in_rounds(collectives::Communicator& communicator, Round&& round) {
    while (communicator.allreduce(round() ? 1 : 0, collectives::Op::max) != 0) {
    }
}

}  // namespace gdi::bulk
