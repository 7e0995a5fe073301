#include "gdi/storage/records.hpp"

namespace gdi {
namespace {

void encode_record(std::byte* to, RecordKey key, Bytes value) {
    const bool is_long = value.size() >= Records::kLong;
    store(to, key.bits());
    store(to + 2, is_long ? Records::kLong : static_cast<uint16_t>(value.size()));
    if (is_long) store(to + 4, static_cast<uint32_t>(value.size()));
    copy_bytes(to + (is_long ? 8 : 4), value);
}

}  // namespace

bool is_well_formed(Bytes list) {
    while (!list.empty()) {
        if (list.size() < 4) return false;
        if (load<uint16_t>(list.data() + 2) == Records::kLong && list.size() < 8) return false;
        const size_t size = (*Records::Iterator(list.data())).whole.size();
        if (size > list.size()) return false;
        list = list.subspan(size);
    }
    return true;
}

void append_record(Buffer& list, RecordKey key, Bytes value) {
    const size_t at = list.size();
    list.resize(at + record_size(value.size()));
    encode_record(list.data() + at, key, value);
}

void replace_record(Buffer& list, const Record& record, Bytes value) {
    const auto at = record.whole.data() - list.data();
    const size_t size = record_size(value.size());
    if (size > record.whole.size()) {
        list.insert(list.begin() + at, size - record.whole.size(), std::byte{});
    } else {
        list.erase(list.begin() + at, list.begin() + at + static_cast<ptrdiff_t>(record.whole.size() - size));
    }
    encode_record(list.data() + at, record.key, value);
}

void erase_record(Buffer& list, const Record& record) {
    const auto first = list.begin() + (record.whole.data() - list.data());
    list.erase(first, first + static_cast<ptrdiff_t>(record.whole.size()));
}

void erase_records(Buffer& list, RecordKey key) {
    size_t kept = 0;
    for (size_t at = 0; at < list.size();) {
        const Record record = *Records::Iterator(list.data() + at);
        if (record.key != key) {
            std::memmove(list.data() + kept, record.whole.data(), record.whole.size());
            kept += record.whole.size();
        }
        at += record.whole.size();
    }
    list.resize(kept);
}

}  // namespace gdi
