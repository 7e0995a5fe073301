// The records that ranks swap while they set up a job or a window.
#pragma once

#include <vector>

#include "base/status.hpp"
#include "fabric/exchange.hpp"

namespace gdi::fabric {

class RecordWriter {
public:
    template <class T>
    RecordWriter& value(const T& item) {
        return bytes(bytes_of(item));
    }
    RecordWriter& text(std::string_view item) { return bytes(text_bytes(item)); }
    RecordWriter& bytes(Bytes item);

    Bytes record() const { return record_; }

private:
    Buffer record_;
};

// Throws Failure when the record is not what the caller expects, which means that ranks are in different calls.
class RecordReader {
public:
    explicit RecordReader(Bytes record) : rest_(record) {}

    template <class T>
    T value() {
        return load<T>(sized(sizeof(T)).data());
    }
    std::string_view text() { return as_text(bytes()); }
    Bytes bytes();
    Bytes sized(size_t size);

private:
    Bytes take(size_t size);

    Bytes rest_;
};

// A record that says whether its sender has failed.
Buffer wrap_record(const Status& mine, Bytes record);
// Returns the first failure among wrapped records; otherwise leaves the records bare.
Status unwrap_records(std::vector<Buffer>& records);

// Collective. Returns the status of the lowest rank whose own failed; otherwise `records` has every rank's record.
Status exchange_or_fail(Exchange& exchange, const Status& mine, Bytes record, std::vector<Buffer>& records);
Status agree_on(Exchange& exchange, const Status& mine);

}  // namespace gdi::fabric
