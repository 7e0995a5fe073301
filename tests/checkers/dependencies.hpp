// Which transactions must come before which, and why.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace gdi::checkers {

enum class Dependency : uint8_t { write_write, write_read, read_write, real_time };

class Dependencies {
public:
    explicit Dependencies(size_t transactions) : transactions_(transactions), arcs_(transactions) {}

    void add(size_t from, size_t to, Dependency kind) {
        if (from != to) arcs_[from].push_back({to, kind});
    }
    // A node that is no transaction, through which many can precede many.
    size_t add_moment() {
        arcs_.emplace_back();
        return arcs_.size() - 1;
    }

    // Such as "T1 -wr-> T2 -rw-> T1", using no kind after `last`. Empty if there is none.
    std::string find_cycle(Dependency last) const;

private:
    struct Arc {
        size_t to;
        Dependency kind;
    };
    struct Visit {
        size_t node;
        size_t arcs_taken;
    };

    std::string describe(const std::vector<Visit>& path, size_t start) const;

    size_t transactions_;
    std::vector<std::vector<Arc>> arcs_;
};

}  // namespace gdi::checkers
