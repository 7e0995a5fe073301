// How the labels, the ID and the properties of a vertex or an edge are stored: as a list of unaligned records.
//
//   [ key : 16 | size : 16 | value ]      or, from 65,535 bytes,      [ key : 16 | 0xFFFF | size : 32 | value ]
//
// A key is a property type's number, or a label's with the top bit set. A label has no value.
// Checkpoints and logs hold these lists as they are, so this is part of the file format.
#pragma once

#include <optional>

#include "base/bytes.hpp"
#include "gdi/catalog/names.hpp"

namespace gdi {

// For the properties of one vertex or edge together, and for its ID and labels together.
inline constexpr uint64_t kMaxRecordsSize = uint64_t{1} << 30;

class RecordKey {
public:
    explicit constexpr RecordKey(uint16_t bits) : bits_(bits) {}
    constexpr RecordKey(LabelId label) : bits_(number(label) | kLabel) {}
    constexpr RecordKey(PropertyId property) : bits_(number(property)) {}

    constexpr uint16_t bits() const { return bits_; }
    constexpr bool is_label() const { return (bits_ & kLabel) != 0; }
    // Labels and the ID are what a look-up compares, so they are kept apart from the other properties.
    constexpr bool is_identity() const { return is_label() || property() == PropertyId::id; }
    constexpr LabelId label() const { return static_cast<LabelId>(bits_ & kLastCatalogNumber); }
    constexpr PropertyId property() const { return static_cast<PropertyId>(bits_); }
    constexpr bool operator==(const RecordKey&) const = default;

private:
    static constexpr uint16_t kLabel = 0x8000;
    uint16_t bits_;
};

struct Record {
    RecordKey key;
    Bytes value;
    // The record with its header.
    Bytes whole;
};

// A view of a well-formed list.
class Records {
public:
    static constexpr uint16_t kLong = UINT16_MAX;

    class Iterator {
    public:
        explicit Iterator(const std::byte* at) : at_(at) {}
        Record operator*() const {
            size_t size = load<uint16_t>(at_ + 2);
            size_t header = 4;
            if (size == kLong) [[unlikely]] {
                size = load<uint32_t>(at_ + 4);
                header = 8;
            }
            return {RecordKey(load<uint16_t>(at_)), {at_ + header, size}, {at_, header + size}};
        }
        Iterator& operator++() {
            at_ += (**this).whole.size();
            return *this;
        }
        bool operator==(const Iterator&) const = default;

    private:
        const std::byte* at_;
    };

    Records() = default;
    Records(Bytes bytes) : bytes_(bytes) {}

    Bytes bytes() const { return bytes_; }
    Iterator begin() const { return Iterator(bytes_.data()); }
    Iterator end() const { return Iterator(bytes_.data() + bytes_.size()); }

    std::optional<Record> find(RecordKey key) const {
        for (const Record record : *this) {
            if (record.key == key) return record;
        }
        return std::nullopt;
    }
    std::optional<Record> find(RecordKey key, Bytes value) const {
        for (const Record record : *this) {
            if (record.key == key && same_bytes(record.value, value)) return record;
        }
        return std::nullopt;
    }

private:
    Bytes bytes_;
};

constexpr size_t record_size(size_t value_size) {
    return (value_size < Records::kLong ? 4 : 8) + value_size;
}

// The list that holds just this label, or nothing for LabelId::none. It lives in `storage`.
inline Records label_record(LabelId label, uint32_t& storage) {
    storage = 0;
    store(mutable_bytes_of(storage).data(), RecordKey(label).bits());
    return label == LabelId::none ? Bytes() : bytes_of(storage);
}

// Whether bytes of unknown origin can be walked as Records.
bool is_well_formed(Bytes list);

void append_record(Buffer& list, RecordKey key, Bytes value = {});
// `record` is one of the list's own.
void replace_record(Buffer& list, const Record& record, Bytes value);
void erase_record(Buffer& list, const Record& record);
void erase_records(Buffer& list, RecordKey key);

}  // namespace gdi
