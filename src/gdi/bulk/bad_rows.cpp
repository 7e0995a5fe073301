#include "gdi/bulk/bad_rows.hpp"

#include <algorithm>

#include "formats/limits.hpp"
#include "formats/wire.hpp"

namespace gdi::bulk {

BadRows::BadRows(bool skip, std::string advice)
    : skip_(skip), advice_(std::move(advice)), most_kept_(skip ? formats::kMaxListedRows : 1) {}

void BadRows::keep(BadRow row) {
    earliest_.push_back(std::move(row));
    std::ranges::push_heap(earliest_, {}, &BadRow::position);
    if (earliest_.size() <= most_kept_) return;
    std::ranges::pop_heap(earliest_, {}, &BadRow::position);
    earliest_.pop_back();
}

std::vector<BadRows::BadRow> BadRows::gather(collectives::Communicator& communicator) const {
    // A rank with a full list has seen the last row that can be among the earliest.
    const Position last = communicator.allreduce(
        earliest_.size() == most_kept_ ? earliest_.front().position : UINT64_MAX, collectives::Op::min);
    formats::Packer packer;
    packer.put(std::ranges::count_if(earliest_, [&](const BadRow& row) { return row.position <= last; }));
    for (const BadRow& row : earliest_) {
        if (row.position > last) continue;
        packer.put(row.position);
        packer.put_status(row.cause);
    }
    std::vector<BadRow> rows;
    for (const Buffer& part : communicator.exchange(packer.bytes())) {
        formats::Unpacker unpacker(part);
        for (auto left = unpacker.get<ptrdiff_t>(); left > 0; --left) {
            rows.push_back({unpacker.get<Position>(), unpacker.get_status()});
        }
    }
    std::ranges::sort(rows, {}, &BadRow::position);
    rows.resize(std::min(rows.size(), most_kept_));
    return rows;
}

Status BadRows::conclude(collectives::Communicator& communicator, const SourceBase& source, Report& report) {
    const uint64_t count = communicator.allreduce(count_, collectives::Op::sum);
    if (count == 0) return {};
    for (const BadRow& row : gather(communicator)) {
        std::string line = fmt::format("{}: {}", source.where(row.position), row.cause.message());
        if (!skip_) return {row.cause.code(), line + advice_};
        report.skipped_rows.push_back(std::move(line));
    }
    report.skipped += count;
    return {};
}

}  // namespace gdi::bulk
