// A file layer in memory that can fail any call, and knows what a loss of power would leave. For one thread.
#pragma once

#include <list>
#include <map>

#include "base/hash.hpp"
#include "durability/folder.hpp"

namespace gdi::testing {

class MemoryDisk {
public:
    enum class Call : uint8_t { create, append, truncate, sync, rename, remove, sync_folder };
    // How much of its work a failing call does.
    enum class Fault : uint8_t { none, before, halfway, after };

    // Asked before each call that changes anything.
    std::function<Fault(Call, const std::string& name)> watch;

    // It is called "db". The disk must outlive it.
    std::shared_ptr<durability::Folder> folder();
    // Runs each periodic task, or each with a chance of one in `odds`.
    void tick(Random* dice = nullptr, uint64_t odds = 1);

    // What would be there if all processes died now.
    MemoryDisk after_kill() const;
    // The same if the power failed. Seed 0 drops all that is unsynced; others keep some names and some sectors.
    MemoryDisk after_power_loss(uint64_t seed) const;

    std::vector<std::string> names(std::string_view prefix = "") const;
    // For a test to read, to damage or to create.
    Buffer& bytes(const std::string& name);
    void erase(const std::string& name) { names_.erase(name); }
    // Names and bytes.
    std::map<std::string, Buffer> contents() const;

private:
    class MemoryFile;
    class MemoryFolder;

    struct Inode {
        Buffer now;
        Buffer synced;
        // As Linux does, a sync that fails gives up on these bytes, and the next one succeeds without them.
        std::vector<std::pair<size_t, size_t>> abandoned;
        int sharers = 0;
        bool locked = false;
    };
    using Names = std::map<std::string, std::shared_ptr<Inode>>;
    // Creating has no `from`, and removing no `to`.
    struct Renaming {
        std::string from;
        std::string to;
        std::shared_ptr<Inode> inode;

        void apply(Names& names) const;
    };

    // Calls work(halfway) unless the fault comes before it.
    Status perform(Call call, const std::string& name, const std::function<void(bool)>& work);
    void change_names(Renaming renaming);

    Names names_;
    Names synced_names_;
    std::vector<Renaming> unsynced_names_;
    std::list<std::function<void()>> tasks_;
};

}  // namespace gdi::testing
