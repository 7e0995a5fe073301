#include "collectives/group.hpp"

namespace gdi::collectives {

uint32_t place_on_host(const Context& context, Rank rank) {
    const std::vector<Rank>& here = context.hosts().here;
    return static_cast<uint32_t>(std::ranges::lower_bound(here, rank) - here.begin());
}

Group Group::host(Context& context) {
    const Hosts& hosts = context.hosts();
    if (hosts.count() == 1) return everyone(context);
    return {context, Circle::host, hosts.here, static_cast<uint32_t>(hosts.here.size()),
            place_on_host(context, context.job().rank())};
}

Group Group::leaders(Context& context) {
    const Hosts& hosts = context.hosts();
    return {context, Circle::leaders, hosts.leaders, hosts.count(), context.job().host_of(context.job().rank())};
}

Route Group::route(uint32_t sender, uint32_t receiver, uint32_t peer) const {
    const Layout& layout = context_.layout();
    const uint32_t from = number(rank_at(sender));
    const uint32_t to = number(rank_at(receiver));
    const uint32_t distance = to - from + (to < from ? context_.size() : 0);
    if (circle_ == Circle::job || !layout.shares_rings()) return {rank_at(peer), distance, layout.ring_for(distance)};
    return {rank_at(peer), distance, layout.ring_for(circle_, wrap(receiver + size_ - sender), size_)};
}

Outgoing Group::to(uint32_t place, Stretches<Bytes> data) const {
    return context_.mailbox().to(route(place_, place, place), data);
}

Incoming Group::from(uint32_t place, Stretches<MutableBytes> data, std::optional<Reduction> reduction) const {
    return context_.mailbox().from(route(place, place_, place), data, reduction);
}

void Group::send(uint32_t place, Stretches<Bytes> data) const {
    Outgoing message = to(place, data);
    context_.transfer({&message, 1}, {});
}

void Group::receive(uint32_t place, Stretches<MutableBytes> data, std::optional<Reduction> reduction) const {
    Incoming message = from(place, data, reduction);
    context_.transfer({}, {&message, 1});
}

void Group::send_and_receive(uint32_t receiver, Stretches<Bytes> out, uint32_t sender, Stretches<MutableBytes> in,
                             std::optional<Reduction> reduction) const {
    Outgoing outgoing = to(receiver, out);
    Incoming incoming = from(sender, in, reduction);
    context_.transfer({&outgoing, 1}, {&incoming, 1});
}

}  // namespace gdi::collectives
