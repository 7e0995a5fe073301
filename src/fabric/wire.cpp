#include "fabric/wire.hpp"

namespace gdi::fabric {
namespace {

[[noreturn]] void throw_unexpected_record() {
    throw Failure(error(GDI_ERROR_NOT_SAME,
                        "another rank sent an unexpected record; all ranks must run the same version and make the "
                        "same collective calls in the same order"));
}

}  // namespace

RecordWriter& RecordWriter::bytes(Bytes item) {
    const size_t start = record_.size();
    record_.resize(start + sizeof(uint32_t) + item.size());
    store(&record_[start], static_cast<uint32_t>(item.size()));
    copy_bytes(record_.data() + start + sizeof(uint32_t), item);
    return *this;
}

Bytes RecordReader::bytes() {
    return take(load<uint32_t>(take(sizeof(uint32_t)).data()));
}

Bytes RecordReader::sized(size_t size) {
    const Bytes item = bytes();
    if (item.size() != size) throw_unexpected_record();
    return item;
}

Bytes RecordReader::take(size_t size) {
    if (size > rest_.size()) throw_unexpected_record();
    const Bytes taken = rest_.first(size);
    rest_ = rest_.subspan(size);
    return taken;
}

Buffer wrap_record(const Status& mine, Bytes record) {
    RecordWriter writer;
    writer.value(mine.code()).bytes(mine.ok() ? record : text_bytes(mine.message()));
    return {writer.record().begin(), writer.record().end()};
}

Status unwrap_records(std::vector<Buffer>& records) {
    for (Buffer& theirs : records) {
        RecordReader reader(theirs);
        const int code = reader.value<int>();
        const Bytes body = reader.bytes();
        if (code != GDI_SUCCESS) return {code, std::string(as_text(body))};
        theirs = Buffer(body.begin(), body.end());
    }
    return {};
}

Status exchange_or_fail(Exchange& exchange, const Status& mine, Bytes record, std::vector<Buffer>& records) {
    records = exchange.exchange(wrap_record(mine, record));
    return unwrap_records(records);
}

Status agree_on(Exchange& exchange, const Status& mine) {
    std::vector<Buffer> records;
    return exchange_or_fail(exchange, mine, {}, records);
}

}  // namespace gdi::fabric
