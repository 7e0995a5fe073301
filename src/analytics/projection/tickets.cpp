#include "analytics/projection/tickets.hpp"

#include "analytics/projection/numbering.hpp"

namespace gdi::analytics {

Tickets::Tickets(Database& database, uint64_t arcs) : communicator_(database.communicator()) {
    const std::vector<uint32_t> blocks = communicator_.allgather(database.pool().local_frontier().primaries);
    uint64_t end = kVoid + 1;
    for (const uint32_t count : blocks) starts_.push_back(static_cast<Index>(std::exchange(end, end + count)));
    starts_.push_back(static_cast<Index>(end));
    if (end > std::min<uint64_t>(arcs, kNoIndex)) {
        starts_.clear();
    } else {
        issued_.assign(end, Mark::no);
    }
}

Index Tickets::issue_hashed(bgdl::Pointer neighbour) {
    const uint32_t known = hashed_.find(neighbour.bits());
    return 1 + (known != IndexMap::kMissing ? known : hashed_.add(neighbour.bits()));
}

template <class Visit>
void Tickets::for_each_issued(Visit&& visit) const {
    for (Index i = 0; i < hashed_.size(); ++i) visit(i + 1, bgdl::Pointer::from_bits(hashed_.keys()[i]));
    for (uint32_t rank = 0; rank + 1 < starts_.size(); ++rank) {
        for (Index ticket = starts_[rank]; ticket < starts_[rank + 1]; ++ticket) {
            if (issued_[ticket] == Mark::yes) visit(ticket, bgdl::Pointer(Rank{rank}, ticket - starts_[rank]));
        }
    }
}

Status Tickets::redeem(std::span<const Index> indices, Index size, Array<Index>& columns, Halo& halo) const {
    columns.assign(end(), kNoIndex);
    Array<Keyed> ghosts;
    for_each_issued([&](Index ticket, bgdl::Pointer neighbour) {
        if (neighbour.rank() == communicator_.rank()) {
            columns[ticket] = indices[neighbour.block()];
        } else {
            ghosts.push_back({Home{neighbour.rank(), neighbour.block()}.key(), ticket});
        }
    });
    const auto homes_of_ghosts = [&] {
        std::vector<uint64_t> homes(ghosts.size());
        std::ranges::transform(ghosts, homes.begin(), &Keyed::key);
        return homes;
    };
    Status room;
    if (size + ghosts.size() >= kNoIndex) {
        room = error(GDI_ERROR_COUNT, "rank {} has {} vertices and neighbours, and can number {}; use more ranks",
                     number(communicator_.rank()), size + ghosts.size(), kNoIndex - 1);
    }
    GDI_TRY(communicator_.agree(room));

    // The ghosts are known by their blocks so far, and their owners say which numbers those have.
    if (starts_.empty()) sort_by_key(ghosts);
    Array<Index> answers(ghosts.size());
    Halo(communicator_, homes_of_ghosts()).pull(indices.data(), answers.data());
    for (size_t i = 0; i < ghosts.size(); ++i) ghosts[i].key = Home{Home::of(ghosts[i].key).rank, answers[i]}.key();
    std::erase_if(ghosts, [](const Keyed& ghost) { return Home::of(ghost.key).index == kNoIndex; });

    sort_by_key(ghosts);
    for (Index ghost = 0; ghost < ghosts.size(); ++ghost) columns[ghosts[ghost].item] = size + ghost;
    halo = Halo(communicator_, homes_of_ghosts());
    return {};
}

}  // namespace gdi::analytics
