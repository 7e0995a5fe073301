// Rows on their way into the database. A row is a header, which knows its body_size(), and that many bytes after it,
// padded to a multiple of 8. It has this form in messages too.
#pragma once

#include <algorithm>
#include <deque>

#include "base/bytes.hpp"
#include "gdi/bulk/pages.hpp"

namespace gdi::bulk {

template <class Header>
size_t row_size(const Header& header) {
    static_assert(sizeof(Header) % 8 == 0);
    return sizeof(Header) + round_up(header.body_size(), 8);
}

// Of a header that is in its row.
template <class Header>
Bytes body_of(const Header& header) {
    return bytes_at(&header + 1, header.body_size());
}

// The body is the two parts end to end.
template <class Header>
Header& write_row(std::byte* to, const Header& header, Bytes first, Bytes second) {
    store(to, header);
    copy_bytes(to + sizeof header, first);
    copy_bytes(to + sizeof header + first.size(), second);
    return *reinterpret_cast<Header*>(to);
}

// Calls visit(header) for each of the rows, which lie end to end.
template <class Header, class Byte, class Visit>
void for_each_row(std::span<Byte> rows, Visit&& visit) {
    using Viewed = std::conditional_t<std::is_const_v<Byte>, const Header, Header>;
    for (size_t at = 0; at < rows.size();) {
        Viewed& header = *reinterpret_cast<Viewed*>(rows.data() + at);
        at += row_size(header);
        visit(header);
    }
}

// Rows keep their addresses. They lie in chunks, each of which is about a round's worth.
template <class Header>
class RowStore {
public:
    Header& add(const Header& header, Bytes first, Bytes second = {}) {
        const size_t size = row_size(header);
        if (chunks_.empty() || size > chunks_.back().pages.size() - chunks_.back().used) add_chunk(size);
        Chunk& chunk = chunks_.back();
        chunk.used += size;
        return write_row(chunk.pages.data() + (chunk.used - size), header, first, second);
    }

    size_t chunks() const { return chunks_.size(); }
    // Visits nothing beyond the last chunk.
    template <class Visit>
    void for_each_in(size_t chunk, Visit&& visit) {
        if (chunk >= chunks_.size()) return;
        for_each_row<Header>(MutableBytes(chunks_[chunk].pages.data(), chunks_[chunk].used), visit);
    }
    template <class Visit>
    void for_each(Visit&& visit) {
        for (size_t chunk = 0; chunk < chunks_.size(); ++chunk) for_each_in(chunk, visit);
    }
    // Visits the first chunk and frees it. Returns whether there are more.
    template <class Visit>
    bool consume_chunk(Visit&& visit) {
        for_each_in(0, visit);
        if (!chunks_.empty()) chunks_.pop_front();
        return !chunks_.empty();
    }

private:
    struct Chunk {
        Pages pages;
        size_t used = 0;
    };

    void add_chunk(size_t least) {
        const size_t usual = kHugePageSize >> (chunks_.size() < 4 ? 4 : 0);
        chunks_.push_back({Pages(std::max(least, usual))});
    }

    std::deque<Chunk> chunks_;
};

}  // namespace gdi::bulk
