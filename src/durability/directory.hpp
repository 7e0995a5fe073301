// A database's directory, as the one rank sees it that holds the lock and replaces the manifest.
//
// 1. A manifest names only files that are whole on stable storage, and is itself replaced by one rename.
// 2. A file is removed only when a manifest without it is on stable storage.
// 3. The first manifest names no file, and comes before any. So files without a manifest mean that it has been lost.
#pragma once

#include "durability/manifest.hpp"
#include "fabric/job.hpp"

namespace gdi::durability {

inline constexpr const char* kManifestName = "gdi.manifest";

class Directory {
public:
    Directory(Folder& folder, fabric::Job& job) : folder_(folder), job_(job) {}

    enum class Expect : uint8_t { anything, database, nothing };

    // Both take the lock, and touch nothing in a directory that holds something else. Where there is no database yet,
    // the second may make one from `manifest`.
    Status open_to_read(Manifest& manifest);
    Status open_to_write(Manifest& manifest, Expect expect);
    // For the other ranks, once rank 0 has opened it. Fails unless they find the same manifest, and changes nothing.
    Status follow(const Manifest& manifest);
    void unlock() { lock_.reset(); }
    bool is_new() const { return is_new_; }

    // After GDIX_ERROR_OUTCOME_UNKNOWN either manifest may be the one; after any other error the old one is.
    Status replace(const Manifest& manifest, bool names_new_files);
    // Removes the files of other manifests than this, which must be the current one. What stays goes next time.
    void sweep(const Manifest& manifest);
    // Removes the database, and the directory too if open_to_write() made that.
    Status erase(const Manifest& blank);

private:
    // Fails unless the directory has a manifest, or nothing but the traces of an attempt to write the first.
    Status find_manifest(bool& found);
    Status no_database() const;
    Status read_manifest(Manifest& manifest);
    Status check_visible(const Manifest& manifest);

    Folder& folder_;
    fabric::Job& job_;
    std::unique_ptr<File> lock_;
    bool made_folder_ = false;
    bool is_new_ = false;
};

// Repeats an attempt for a moment while it meets a lock, since a killed process takes a moment to let go.
Status when_unlocked(const Folder& folder, fabric::Job& job, const std::function<Status()>& attempt);

}  // namespace gdi::durability
