// The vertices 1 to n that a Matrix Market file declares, whether or not they have edges.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "formats/row.hpp"
#include "formats/scan.hpp"

namespace gdi::formats {

class NumberedVertices {
public:
    NumberedVertices(uint64_t count, const Team& team, std::vector<uint32_t> labels)
        : done_(share_before(count, team.part, team.parts)),
          last_(share_before(count, team.part + 1, team.parts)),
          labels_(std::move(labels)) {}

    // This part's next rows, valid until the next call. All have the position 0.
    std::span<const Row> next() {
        arena_.clear();
        rows_.clear();
        while (rows_.size() < kBatchRows && done_ < last_) {
            const std::string_view key = arena_.keep(std::to_string(++done_));
            rows_.push_back({key, {}, key, labels_, {}, {}, false});
        }
        return rows_;
    }

private:
    uint64_t done_;
    uint64_t last_;
    std::vector<uint32_t> labels_;
    Arena arena_;
    std::vector<Row> rows_;
};

}  // namespace gdi::formats
