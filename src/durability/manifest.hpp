// The one file that says which others make up a database. docs/durability.md has the format of all.
#pragma once

#include "durability/folder.hpp"

namespace gdi::durability {

inline constexpr uint64_t kFormatVersion = 1;

// Names the files that the ranks start together. The high half counts, and the low half is random, so that what a dying
// job still writes cannot meet the files of the next.
enum class Generation : uint64_t {};

constexpr Generation generation_after(Generation last, uint64_t random) {
    return static_cast<Generation>(((static_cast<uint64_t>(last) >> 32) + 1) << 32 | (random & UINT32_MAX));
}

struct FileId {
    enum class Kind : uint8_t { checkpoint, log };

    Kind kind = Kind::checkpoint;
    uint64_t identity = 0;
    Generation generation{};
    uint32_t number = 0;

    std::string name() const;
    // Whether this could be the name of any FileId.
    static bool is_name(std::string_view name);
};

enum class Sync : uint8_t { each_commit, periodic };

struct Manifest {
    uint64_t identity = 0;
    Generation checkpoint_generation{};
    // In bytes, for each file.
    std::vector<uint64_t> checkpoint_sizes;
    // The latest of all, also if there are no logs.
    Generation log_generation{};
    uint32_t logs = 0;
    Sync sync = Sync::each_commit;
    // For the layer above.
    Buffer contents;

    FileId checkpoint(uint32_t file) const { return {FileId::Kind::checkpoint, identity, checkpoint_generation, file}; }
    FileId log(uint32_t file) const { return {FileId::Kind::log, identity, log_generation, file}; }
    // Sorted.
    std::vector<std::string> file_names() const;

    Buffer encode() const;
    // `shown` is the file's name in messages.
    Status decode(Bytes bytes, const std::string& shown);
};

// The error for a file that is not as it was written.
Status damaged(const std::string& shown, std::string_view how);

}  // namespace gdi::durability
