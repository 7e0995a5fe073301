// What the logs say of the vertices that this rank looks after.
//
// Of all steps that set one thing, the one with the highest version counts. That gives the result of replaying the
// commits in order, while steps may arrive in any order, and memory follows what was changed and not how often.
#pragma once

#include <map>
#include <unordered_map>

#include "gdi/persistence/rows.hpp"

namespace gdi::persistence {

class Patches {
public:
    enum class Fold : uint8_t { unchanged, changed, deleted, senseless };

    void add(bgdl::Version version, const Step& step);
    Serial highest_serial() const { return highest_serial_; }

    // Both use up a vertex's patch, and leave the row of a changed one in `out`. The second is for when all rows of the
    // checkpoint have been through the first.
    Fold fold(Bytes row, Encoder& out);
    Fold fold_next_new(Encoder& out);
    bool empty() const { return patches_.empty(); }

private:
    template <class T>
    struct Latest {
        // Zero if nothing has set it.
        bgdl::Version version = 0;
        T value{};

        bool yields_to(bgdl::Version newer) {
            if (newer < version) return false;
            version = newer;
            return true;
        }
    };
    struct SlotPatch {
        // Without its records.
        Latest<Link> link;
        Latest<Buffer> records;
    };
    struct Patch {
        bool created = false;
        bool deleted = false;
        Latest<Buffer> identity;
        Latest<Buffer> properties;
        Latest<uint32_t> slots;
        std::map<Slot, SlotPatch> links;
    };

    static Fold apply(const Patch& patch, RowHead head, Decoder links, Encoder& out);

    std::unordered_map<Serial, Patch> patches_;
    Serial highest_serial_{};
};

}  // namespace gdi::persistence
