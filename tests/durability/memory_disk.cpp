#include "durability/memory_disk.hpp"

#include <algorithm>

namespace gdi::testing {

class MemoryDisk::MemoryFile final : public durability::File {
public:
    MemoryFile(MemoryDisk& disk, std::string name) : disk_(disk), name_(std::move(name)), inode_(disk.names_[name_]) {}
    ~MemoryFile() override {
        if (held_ == durability::Sharing::shared) --inode_->sharers;
        if (held_ == durability::Sharing::exclusive) inode_->locked = false;
    }

    Status size(uint64_t& size) override {
        size = inode_->now.size();
        return {};
    }
    Status read(uint64_t offset, MutableBytes into) override {
        if (offset + into.size() > inode_->now.size()) return error(GDI_ERROR_IO, "cannot read {}", name_);
        copy_bytes(into.data(), Bytes(inode_->now).subspan(offset, into.size()));
        return {};
    }
    Status append(Bytes bytes) override {
        return disk_.perform(Call::append, name_, [&](bool halfway) {
            gdi::append(inode_->now, bytes.first(halfway ? bytes.size() / 2 : bytes.size()));
        });
    }
    Status truncate(uint64_t size) override {
        return disk_.perform(Call::truncate, name_, [&](bool) { inode_->now.resize(size); });
    }
    Status sync() override {
        return disk_.perform(Call::sync, name_, [&](bool halfway) {
            Inode& inode = *inode_;
            if (halfway) return void(inode.abandoned.emplace_back(inode.synced.size(), inode.now.size()));
            inode.synced = inode.now;
            for (const auto& [first, end] : inode.abandoned) {
                for (size_t at = first; at < std::min(end, inode.synced.size()); ++at) inode.synced[at] = {};
            }
        });
    }
    Status lock(durability::Sharing sharing) override {
        const bool exclusive = sharing == durability::Sharing::exclusive;
        if (inode_->locked || (exclusive && inode_->sharers > 0)) return error(GDI_ERROR_FILE_IN_USE, "locked");
        held_ = sharing;
        inode_->locked = exclusive;
        inode_->sharers += exclusive ? 0 : 1;
        return {};
    }

private:
    MemoryDisk& disk_;
    std::string name_;
    std::shared_ptr<Inode> inode_;
    std::optional<durability::Sharing> held_;
};

class MemoryDisk::MemoryFolder final : public durability::Folder {
public:
    explicit MemoryFolder(MemoryDisk& disk) : Folder("db"), disk_(disk) {}

    Status make(bool& made) override {
        made = false;
        return {};
    }
    void unmake() override {}
    Status attach() override { return {}; }
    Status sync_parent() override { return {}; }
    Status list(std::vector<std::string>& names) override {
        names = disk_.names();
        return {};
    }

    Status open(const std::string& name, Use use, std::unique_ptr<durability::File>& file) override {
        const bool exists = disk_.names_.contains(name);
        if (use == Use::read && !exists) return error(GDI_ERROR_NO_SUCH_FILE, "there is no {}", path_of(name));
        if (use != Use::read && !(use == Use::lock && exists)) {
            GDI_TRY(disk_.perform(Call::create, name, [&](bool) {
                if (exists) return disk_.names_[name]->now.clear();
                disk_.change_names({"", name, std::make_shared<Inode>()});
            }));
        }
        file = std::make_unique<MemoryFile>(disk_, name);
        return {};
    }
    Status rename(const std::string& from, const std::string& to) override {
        return disk_.perform(Call::rename, to, [&](bool) { disk_.change_names({from, to, disk_.names_.at(from)}); });
    }
    Status remove(const std::string& name) override {
        return disk_.perform(Call::remove, name, [&](bool) { disk_.change_names({name, "", nullptr}); });
    }
    Status sync() override {
        return disk_.perform(Call::sync_folder, "", [&](bool halfway) {
            if (halfway) return;
            disk_.synced_names_ = disk_.names_;
            disk_.unsynced_names_.clear();
        });
    }

    std::unique_ptr<durability::Timer> repeat(std::function<void()> task) override {
        struct Listed final : durability::Timer {
            Listed(decltype(tasks_)& all, std::function<void()> one)
                : tasks(all), place(all.insert(all.end(), std::move(one))) {}
            ~Listed() override { tasks.erase(place); }

            decltype(tasks_)& tasks;
            decltype(tasks_)::iterator place;
        };
        return std::make_unique<Listed>(disk_.tasks_, std::move(task));
    }

private:
    MemoryDisk& disk_;
};

std::shared_ptr<durability::Folder> MemoryDisk::folder() {
    return std::make_shared<MemoryFolder>(*this);
}

void MemoryDisk::tick(Random* dice, uint64_t odds) {
    for (const auto& task : tasks_) {
        if (dice == nullptr || dice->below(odds) == 0) task();
    }
}

Status MemoryDisk::perform(Call call, const std::string& name, const std::function<void(bool)>& work) {
    const Fault fault = watch ? watch(call, name) : Fault::none;
    if (fault != Fault::before) work(fault == Fault::halfway);
    if (fault == Fault::none) return {};
    return error(call == Call::append ? GDI_ERROR_NO_SPACE : GDI_ERROR_IO, "the disk failed at \"db/{}\"", name);
}

void MemoryDisk::Renaming::apply(Names& names) const {
    names.erase(from);
    if (!to.empty()) names[to] = inode;
}

void MemoryDisk::change_names(Renaming renaming) {
    renaming.apply(names_);
    unsynced_names_.push_back(std::move(renaming));
}

MemoryDisk MemoryDisk::after_kill() const {
    std::map<const Inode*, std::shared_ptr<Inode>> copies;
    const auto replace = [&](std::shared_ptr<Inode>& inode) {
        if (!inode) return;
        std::shared_ptr<Inode>& copy = copies[inode.get()];
        if (!copy) copy = std::make_shared<Inode>(Inode{inode->now, inode->synced, inode->abandoned});
        inode = copy;
    };
    MemoryDisk left = *this;
    left.watch = nullptr;
    left.tasks_.clear();
    for (auto& [name, inode] : left.names_) replace(inode);
    for (auto& [name, inode] : left.synced_names_) replace(inode);
    for (Renaming& renaming : left.unsynced_names_) replace(renaming.inode);
    return left;
}

MemoryDisk MemoryDisk::after_power_loss(uint64_t seed) const {
    // Far smaller than a real one, so that small records tear too.
    constexpr size_t kSector = 64;
    Random dice(seed);
    const auto lucky = [&](uint64_t odds) { return seed != 0 && dice.below(odds) != 0; };
    Names names = synced_names_;
    for (const Renaming& renaming : unsynced_names_) {
        if (lucky(2)) renaming.apply(names);
    }
    MemoryDisk left;
    for (const auto& [name, inode] : names) {
        Buffer bytes = inode->synced;
        if (lucky(4)) {
            const uint64_t odds = 2 + dice.below(30);
            bytes.resize(inode->now.size());
            for (size_t at = 0; at < bytes.size(); at += kSector) {
                const Bytes sector = Bytes(inode->now).subspan(at, std::min(kSector, bytes.size() - at));
                if (lucky(odds)) copy_bytes(bytes.data() + at, sector);
            }
        }
        left.names_[name] = std::make_shared<Inode>(Inode{bytes, bytes, {}});
    }
    left.synced_names_ = left.names_;
    return left;
}

std::vector<std::string> MemoryDisk::names(std::string_view prefix) const {
    std::vector<std::string> found;
    for (const auto& [name, inode] : names_) {
        if (name.starts_with(prefix)) found.push_back(name);
    }
    return found;
}

Buffer& MemoryDisk::bytes(const std::string& name) {
    std::shared_ptr<Inode>& inode = names_[name];
    if (!inode) inode = std::make_shared<Inode>();
    return inode->now;
}

std::map<std::string, Buffer> MemoryDisk::contents() const {
    std::map<std::string, Buffer> all;
    for (const auto& [name, inode] : names_) all[name] = inode->now;
    return all;
}

}  // namespace gdi::testing
