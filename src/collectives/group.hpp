// Ranks that run an algorithm together: all of them, those of one host, or the hosts' leaders. Each has a place.
//
// Outside the whole job, messages go only between places that differ by a power of two, counting round the group.
#pragma once

#include "collectives/context.hpp"

namespace gdi::collectives {

class Group {
public:
    static Group everyone(Context& context) { return {context, Circle::job, {}, context.size(), context.rank()}; }
    static Group host(Context& context);
    // Only a leader may send or receive in it. A leader's place is the number of its host.
    static Group leaders(Context& context);

    Context& context() const { return context_; }
    uint32_t size() const { return size_; }
    uint32_t place() const { return place_; }
    // The places at a distance of at most size(), counting round the group.
    uint32_t after(uint32_t distance) const { return wrap(place_ + distance); }
    uint32_t before(uint32_t distance) const { return wrap(place_ + size_ - distance); }

    // These only open a message, for Context::advance().
    Outgoing to(uint32_t place, Stretches<Bytes> data) const;
    Incoming from(uint32_t place, Stretches<MutableBytes> data, std::optional<Reduction> reduction = {}) const;

    // A send of at most Context::segment_size() does not wait for its receive, only for those of earlier messages.
    void send(uint32_t place, Stretches<Bytes> data) const;
    void receive(uint32_t place, Stretches<MutableBytes> data, std::optional<Reduction> reduction = {}) const;
    void send_and_receive(uint32_t receiver, Stretches<Bytes> out, uint32_t sender, Stretches<MutableBytes> in,
                          std::optional<Reduction> reduction = {}) const;

private:
    Group(Context& context, Circle circle, std::span<const Rank> members, uint32_t size, uint32_t place)
        : context_(context), circle_(circle), members_(members), size_(size), place_(place) {}

    uint32_t wrap(uint32_t place) const { return place >= size_ ? place - size_ : place; }
    Rank rank_at(uint32_t place) const { return circle_ == Circle::job ? Rank{place} : members_[place]; }
    Route route(uint32_t sender, uint32_t receiver, uint32_t peer) const;

    Context& context_;
    Circle circle_;
    std::span<const Rank> members_;
    uint32_t size_;
    uint32_t place_;
};

// Where a rank of this host stands in Group::host().
uint32_t place_on_host(const Context& context, Rank rank);

}  // namespace gdi::collectives
