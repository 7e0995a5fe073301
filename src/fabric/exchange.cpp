#include "fabric/exchange.hpp"

#include "fabric/wire.hpp"

namespace gdi::fabric {

Status Exchange::agree(const Status& mine) {
    return agree_on(*this, mine);
}

Status Exchange::introduce(const Status& status, const Introduction& mine, std::span<const Rank> on_host,
                           Introductions& theirs) {
    RecordWriter record;
    record.value(mine.size).bytes(mine.address).bytes(mine.handle);
    std::vector<Buffer> records;
    GDI_TRY(exchange_or_fail(*this, status, record.record(), records));

    const auto first_size = RecordReader(records[0]).value<uint64_t>();
    for (uint32_t rank = 0; rank < records.size(); ++rank) {
        RecordReader reader(records[rank]);
        if (const auto size = reader.value<uint64_t>(); size != first_size) {
            return error(GDI_ERROR_NOT_SAME,
                         "rank {} asked for a window of {} bytes and rank 0 for {}, but all must ask for the same",
                         rank, size, first_size);
        }
        copy_bytes(theirs.addresses.data() + rank * mine.address.size(), reader.sized(mine.address.size()));
        if (theirs.handles.size() < on_host.size() && on_host[theirs.handles.size()] == Rank{rank}) {
            append(theirs.handles.emplace_back(), reader.bytes());
        }
    }
    return {};
}

}  // namespace gdi::fabric
