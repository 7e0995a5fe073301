#include "gdi/persistence/serial_directory.hpp"

#include <algorithm>

namespace gdi::persistence {

Status SerialDirectory::build(collectives::Communicator& communicator, const std::vector<std::vector<Cell>>& cells) {
    const std::vector<Cell> mine = communicator.alltoallv(cells).values;
    capacity_ = communicator.allreduce<uint64_t>(mine.size(), collectives::Op::max) * 3 / 2 + 1;
    GDI_TRY(fabric::Window::create(communicator.job(), communicator, capacity_ * sizeof(Cell), window_));
    for (const Cell& cell : mine) probe(cell.serial) = cell;
    return {};
}

SerialDirectory::Cell& SerialDirectory::probe(Serial serial) const {
    Cell* const cells = reinterpret_cast<Cell*>(window_->local());
    uint64_t at = start_of(serial);
    while (cells[at].serial != serial && cells[at].serial != Serial{}) at = at + 1 == capacity_ ? 0 : at + 1;
    return cells[at];
}

std::optional<bgdl::Pointer> SerialDirectory::find_here(Serial serial) const {
    const Cell& cell = probe(serial);
    return cell.serial == Serial{} ? std::nullopt : std::optional(cell.pointer);
}

std::optional<bgdl::Pointer> SerialDirectory::find(Serial serial) const {
    fabric::Job& job = window_->job();
    std::array<Cell, 16> copy;
    for (uint64_t at = start_of(serial);;) {
        const auto cells = std::span(copy).first(std::min<uint64_t>(copy.size(), capacity_ - at));
        window_->get(keeper_of(serial, job.size()), at * sizeof(Cell), std::as_writable_bytes(cells));
        job.await();
        for (const Cell& cell : cells) {
            if (cell.serial == Serial{}) return std::nullopt;
            if (cell.serial == serial) return cell.pointer;
        }
        at = (at + cells.size()) % capacity_;
    }
}

}  // namespace gdi::persistence
