#include "analytics/projection/projection.hpp"

#include "analytics/projection/grid.hpp"
#include "analytics/projection/id_order.hpp"

namespace gdi::analytics {

Projection::Projection(Database& database, Selection selection)
    : database_(database), selection_(std::move(selection)), clock_(database.clock()) {}

Projection::~Projection() = default;

bool Projection::is_current() const {
    return communicator().allreduce<uint8_t>(database_.clock() == clock_ ? 1 : 0, collectives::Op::min) != 0;
}

uint64_t Projection::total_arcs(Direction direction) const {
    return direction == Direction::any ? 2 * total_edges_ : total_out_arcs_;
}

uint64_t Projection::memory_size() const {
    const auto size_of = [](const auto& array) { return array.capacity() * sizeof array[0]; };
    return size_of(blocks_) + size_of(serials_) + size_of(adjacency_.rows) + size_of(adjacency_.neighbours) +
           size_of(adjacency_.weights) + halo_.memory_size();
}

std::optional<Home> Projection::locate(bgdl::Pointer vertex) const {
    Index index = kNoIndex;
    if (vertex.rank() == communicator().rank()) {
        const auto found = std::ranges::find(blocks_, vertex.block());
        if (found != blocks_.end()) index = static_cast<Index>(found - blocks_.begin());
    }
    index = communicator().allreduce(index, collectives::Op::min);
    return index != kNoIndex ? std::optional(Home{vertex.rank(), index}) : std::nullopt;
}

const IdOrder& Projection::id_order() const {
    if (!id_order_) id_order_ = std::make_unique<IdOrder>(*this);
    return *id_order_;
}

const Grid& Projection::grid() const {
    if (!grid_) grid_ = std::make_unique<Grid>(*this);
    return *grid_;
}

Status ProjectionCache::get(Database& database, const Selection& selection,
                            std::shared_ptr<const Projection>& projection) {
    if (!latest_ || !latest_->selection().serves(selection) || !latest_->is_current()) {
        latest_.reset();
        GDI_TRY(Projection::build(database, selection, latest_));
    }
    projection = latest_;
    return {};
}

}  // namespace gdi::analytics
