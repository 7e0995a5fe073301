#include "durability/directory.hpp"

#include <algorithm>

namespace gdi::durability {
namespace {

constexpr const char* kDraftName = "gdi.manifest.new";
constexpr const char* kLockName = "gdi.lock";
constexpr const char* kShareIt =
    "a database needs a directory that all ranks share, on a file system that every host mounts";

}  // namespace

Status when_unlocked(const Folder& folder, fabric::Job& job, const std::function<Status()>& attempt) {
    constexpr int kAttempts = 50;
    for (int i = 0; i < kAttempts; ++i) {
        if (Status status = attempt(); status.code() != GDI_ERROR_FILE_IN_USE) return status;
        job.sleep(std::chrono::milliseconds(20));
    }
    return error(GDI_ERROR_FILE_IN_USE, "the database {} is in use by another job; wait until that has closed it",
                 printable(folder.path()));
}

Status Directory::find_manifest(bool& found) {
    std::vector<std::string> names;
    GDI_TRY(folder_.list(names));
    found = std::ranges::find(names, kManifestName) != names.end();
    if (found) return {};
    if (std::ranges::any_of(names, FileId::is_name)) {
        return error(GDI_ERROR_NO_SUCH_FILE, "{} is missing; put it back, or restore the directory from a copy",
                     folder_.path_of(kManifestName));
    }
    std::erase_if(names,
                  [](const auto& name) { return name == kLockName || name == kDraftName || name == "lost+found"; });
    if (names.empty()) return {};
    return error(GDI_ERROR_BAD_FILE, "{} is not a database: it has no {}, and holds other files, such as {}",
                 printable(folder_.path()), kManifestName, printable(*std::ranges::min_element(names)));
}

Status Directory::no_database() const {
    return error(GDI_ERROR_NO_SUCH_FILE, "{} holds no database: it has no {}", printable(folder_.path()),
                 kManifestName);
}

Status Directory::read_manifest(Manifest& manifest) {
    constexpr uint64_t kLargest = uint64_t{1} << 30;
    std::unique_ptr<File> file;
    uint64_t size = 0;
    GDI_TRY(folder_.open(kManifestName, Folder::Use::read, file));
    GDI_TRY(file->size(size));
    if (size > kLargest) return damaged(folder_.path_of(kManifestName), "it is too large for a manifest");
    Buffer bytes(size);
    GDI_TRY(file->read(0, bytes));
    return manifest.decode(bytes, folder_.path_of(kManifestName));
}

Status Directory::open_to_read(Manifest& manifest) {
    bool found = false;
    GDI_TRY(folder_.attach());
    GDI_TRY(find_manifest(found));
    if (!found) return no_database();
    // A copy may have come without the lock file, which holds nothing.
    if (const Status opened = folder_.open(kLockName, Folder::Use::read, lock_);
        opened.code() != GDI_ERROR_NO_SUCH_FILE) {
        GDI_TRY(opened);
        GDI_TRY(when_unlocked(folder_, job_, [&] { return lock_->lock(Sharing::shared); }));
    }
    return read_manifest(manifest);
}

Status Directory::open_to_write(Manifest& manifest, Expect expect) {
    bool found = false;
    if (expect != Expect::database) GDI_TRY(folder_.make(made_folder_));
    GDI_TRY(folder_.attach());
    GDI_TRY(find_manifest(found));
    if (!found && expect == Expect::database) return no_database();
    // Not even a lock file is left beside a manifest that this release cannot read.
    if (Manifest unlocked; found) GDI_TRY(read_manifest(unlocked));
    GDI_TRY(folder_.open(kLockName, Folder::Use::lock, lock_));
    GDI_TRY(when_unlocked(folder_, job_, [&] { return lock_->lock(Sharing::exclusive); }));
    GDI_TRY(find_manifest(found));
    if (found && expect == Expect::nothing) {
        return error(GDI_ERROR_FILE_EXISTS, "{} already holds a database; name a new directory",
                     printable(folder_.path()));
    }
    is_new_ = !found;
    if (found) {
        // The last job may have died between its rename and its sync.
        GDI_TRY(folder_.sync());
        return read_manifest(manifest);
    }
    GDI_TRY(folder_.sync_parent());
    return replace(manifest, false);
}

// Opening the directory also makes NFS forget what it has cached of the names in it.
Status Directory::follow(const Manifest& manifest) {
    const uint32_t rank = number(job_.rank());
    Manifest seen;
    Status status = folder_.attach();
    if (status.ok()) {
        status = read_manifest(seen);
        if (status.ok() && seen.encode() == manifest.encode()) return {};
        if (status.ok() || status.code() == GDI_ERROR_NO_SUCH_FILE) {
            return error(GDI_ERROR_NO_SUCH_FILE, "rank {} and rank 0 see different directories at {}; {}", rank,
                         printable(folder_.path()), kShareIt);
        }
    }
    return error(status.code(), "rank {}: {}; {}", rank, status.message(), kShareIt);
}

// A listing may lag behind what other hosts have created, but opening a file does not.
Status Directory::check_visible(const Manifest& manifest) {
    std::vector<std::string> listed;
    GDI_TRY(folder_.list(listed));
    std::ranges::sort(listed);
    for (const std::string& name : manifest.file_names()) {
        std::unique_ptr<File> file;
        if (std::ranges::binary_search(listed, name) || folder_.open(name, Folder::Use::read, file).ok()) continue;
        return error(GDI_ERROR_NO_SUCH_FILE, "rank 0 cannot see {}, which another rank has written; {}",
                     folder_.path_of(name), kShareIt);
    }
    return {};
}

Status Directory::replace(const Manifest& manifest, bool names_new_files) {
    if (names_new_files) {
        GDI_TRY(check_visible(manifest));
        GDI_TRY(folder_.sync());
    }
    std::unique_ptr<File> draft;
    GDI_TRY(folder_.open(kDraftName, Folder::Use::write, draft));
    GDI_TRY(draft->append(manifest.encode()));
    GDI_TRY(draft->sync());
    draft.reset();
    Status status = folder_.rename(kDraftName, kManifestName);
    if (status.ok()) status = folder_.sync();
    if (status.ok()) return {};
    return error(GDIX_ERROR_OUTCOME_UNKNOWN,
                 "the change may or may not have taken effect: {}; reopen the database to find out", status.message());
}

void Directory::sweep(const Manifest& manifest) {
    const std::vector<std::string> kept = manifest.file_names();
    std::vector<std::string> names;
    if (!folder_.list(names).ok()) return;
    for (const std::string& name : names) {
        if (name == kDraftName || (FileId::is_name(name) && !std::ranges::binary_search(kept, name))) {
            static_cast<void>(folder_.remove(name));
        }
    }
}

Status Directory::erase(const Manifest& blank) {
    // This keeps a crash from leaving a database with files missing. A full disk must not keep the files, though.
    static_cast<void>(replace(blank, false));
    sweep(blank);
    GDI_TRY(folder_.sync());
    GDI_TRY(folder_.remove(kManifestName));
    GDI_TRY(folder_.remove(kLockName));
    unlock();
    if (made_folder_) folder_.unmake();
    return {};
}

}  // namespace gdi::durability
