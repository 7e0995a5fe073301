// The form that logs and checkpoint files share: a heading, and then checksummed frames at multiples of 8 bytes.
//
//   heading:  [ magic : 64 | seed : 64 ]
//   frame:    [ checksum : 64 | size : 40 | mark : 24 | synced : 64 | payload | zeros ]
//
// The seed comes from the FileId, and the mark and the checksum from the seed and the offset. So a frame is valid in
// one place of one file only, and the mark finds frames beyond a damaged one in linear time.
#pragma once

#include <optional>

#include "durability/codec.hpp"
#include "durability/manifest.hpp"

namespace gdi::durability {

inline constexpr uint64_t kFirstFrame = 16;
inline constexpr uint64_t kFrameAlignment = 8;

class FrameWriter {
public:
    Status create(Folder& folder, const FileId& id, Folder::Use use);

    // For the next frame's payload.
    Encoder& begin();
    // Appends that frame. `synced` is how much of the file is known to be on stable storage.
    Status end(uint64_t synced = 0);

    File& file() const { return *file_; }
    // Without a frame that failed.
    uint64_t size() const { return size_; }

private:
    std::unique_ptr<File> file_;
    Encoder frame_;
    uint64_t seed_ = 0;
    uint64_t size_ = 0;
};

struct Frame {
    // Lasts until the next read.
    Bytes payload;
    uint64_t synced = 0;
    // The next frame's offset.
    uint64_t end = 0;
};

class FrameReader {
public:
    // Each read of the file takes at least `read_ahead` bytes.
    Status open(Folder& folder, const FileId& id, size_t read_ahead);

    File& file() const { return *file_; }
    const std::string& shown() const { return shown_; }
    uint64_t size() const { return size_; }

    // Both yield nothing unless a frame starts here. The first does not read or check the payload.
    Status peek(uint64_t offset, std::optional<Frame>& frame);
    Status read(uint64_t offset, std::optional<Frame>& frame);
    // The range must lie within the file.
    Status view(uint64_t offset, uint64_t size, Bytes& bytes);

private:
    std::unique_ptr<File> file_;
    std::string shown_;
    uint64_t seed_ = 0;
    uint64_t size_ = 0;
    size_t read_ahead_ = 0;
    Buffer window_;
    uint64_t window_start_ = 0;
};

// Reads every `stride`th frame of a checkpoint file, so that several ranks can share one.
class CheckpointReader {
public:
    Status open(Folder& folder, const Manifest& manifest, uint32_t file, uint32_t first, uint32_t stride);
    // Yields nothing at the end.
    Status next(std::optional<Frame>& frame);
    const std::string& shown() const { return frames_.shown(); }

private:
    FrameReader frames_;
    uint64_t offset_ = kFirstFrame;
    uint32_t to_skip_ = 0;
    uint32_t stride_ = 1;
};

}  // namespace gdi::durability
