// The replaceable file layer: all that a database asks of the system below it. Every error names the file.
//
// 1. What append() has taken survives the death of the process.
// 2. Only a file's sync() protects its bytes against a loss of power, and only the folder's sync() protects its names.
// 3. A call that fails may have done any part of its work.
#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "base/bytes.hpp"
#include "base/status.hpp"

namespace gdi::durability {

enum class Sharing : uint8_t { shared, exclusive };

class File {
public:
    virtual ~File() = default;

    virtual Status size(uint64_t& size) = 0;
    // Fills all of `into`.
    virtual Status read(uint64_t offset, MutableBytes into) = 0;
    virtual Status append(Bytes bytes) = 0;
    virtual Status truncate(uint64_t size) = 0;
    // The only call that another thread may make meanwhile.
    virtual Status sync() = 0;
    // Lasts until the file is closed or the process ends. Fails at once with GDI_ERROR_FILE_IN_USE.
    virtual Status lock(Sharing sharing) = 0;
};

// Its task has stopped for good when it is destroyed.
class Timer {
public:
    virtual ~Timer() = default;
};

class Folder {
public:
    enum class Use : uint8_t {
        read,
        // Both start with an empty file. The second expects many small appends, and may leave zeros after the last.
        write,
        write_often,
        // Creates the file if need be, and leaves its bytes alone.
        lock,
    };

    explicit Folder(std::string path) : path_(std::move(path)) {}
    virtual ~Folder() = default;

    // For messages.
    const std::string& path() const { return path_; }
    std::string path_of(std::string_view name) const {
        return printable(fmt::format("{}{}{}", path_, path_.ends_with('/') ? "" : "/", name));
    }

    // Creates the folder, unless it is there.
    virtual Status make(bool& made) = 0;
    // Removes the folder if it is empty.
    virtual void unmake() = 0;
    // Comes before all below. The folder then stays the same one, also if the working directory changes.
    virtual Status attach() = 0;

    virtual Status list(std::vector<std::string>& names) = 0;
    virtual Status open(const std::string& name, Use use, std::unique_ptr<File>& file) = 0;
    // Atomic, and replaces `to`.
    virtual Status rename(const std::string& from, const std::string& to) = 0;
    virtual Status remove(const std::string& name) = 0;
    virtual Status sync() = 0;
    // Protects the folder's own name.
    virtual Status sync_parent() = 0;

    // Runs the task about ten times a second, perhaps on another thread.
    virtual std::unique_ptr<Timer> repeat(std::function<void()> task) = 0;

private:
    std::string path_;
};

// A directory of the operating system.
std::shared_ptr<Folder> folder_at(std::string path);

}  // namespace gdi::durability
