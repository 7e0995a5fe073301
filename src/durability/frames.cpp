#include "durability/frames.hpp"

#include <algorithm>
#include <array>

#include "base/hash.hpp"

namespace gdi::durability {
namespace {

constexpr unsigned kSizeBits = 40;
constexpr uint64_t kMostPayload = (uint64_t{1} << kSizeBits) - 1;

struct FrameHeader {
    uint64_t checksum;
    uint64_t size_and_mark;
    uint64_t synced;
};

using Heading = std::array<uint64_t, 2>;
static_assert(sizeof(Heading) == kFirstFrame);

Heading heading_of(const FileId& id) {
    const std::string_view magic = id.kind == FileId::Kind::log ? "GDI-LOG\n" : "GDI-CKP\n";
    const std::array<uint64_t, 4> facts{load<uint64_t>(text_bytes(magic).data()), id.identity,
                                        static_cast<uint64_t>(id.generation), id.number};
    return {facts[0], hash_bytes(bytes_of(facts))};
}

// Never zero, so that zeros are no frame.
uint64_t mark_at(uint64_t seed, uint64_t offset) {
    return mix(seed + offset) >> kSizeBits | 1;
}

uint64_t frame_checksum(Bytes frame, uint64_t seed, uint64_t offset) {
    return hash_bytes(frame.subspan(sizeof(FrameHeader::checksum)), seed + offset);
}

}  // namespace

Status FrameWriter::create(Folder& folder, const FileId& id, Folder::Use use) {
    const Heading heading = heading_of(id);
    seed_ = heading[1];
    size_ = kFirstFrame;
    GDI_TRY(folder.open(id.name(), use, file_));
    return file_->append(bytes_of(heading));
}

Encoder& FrameWriter::begin() {
    frame_.clear();
    frame_.raw(bytes_of(FrameHeader{}));
    return frame_;
}

Status FrameWriter::end(uint64_t synced) {
    const uint64_t payload = frame_.size() - sizeof(FrameHeader);
    if (payload > kMostPayload) return error(GDI_ERROR_SIZE_LIMIT, "one record takes at most {} bytes", kMostPayload);
    frame_.word(0);
    const MutableBytes frame = frame_.view().first(sizeof(FrameHeader) + round_up(payload, kFrameAlignment));
    store(frame.data(), FrameHeader{0, mark_at(seed_, size_) << kSizeBits | payload, synced});
    store(frame.data(), frame_checksum(frame, seed_, size_));
    GDI_TRY(file_->append(frame));
    size_ += frame.size();
    return {};
}

Status FrameReader::open(Folder& folder, const FileId& id, size_t read_ahead) {
    const Heading heading = heading_of(id);
    seed_ = heading[1];
    shown_ = folder.path_of(id.name());
    read_ahead_ = read_ahead;
    window_.clear();
    const Status opened = folder.open(id.name(), Folder::Use::read, file_);
    if (opened.code() == GDI_ERROR_NO_SUCH_FILE) {
        return error(opened.code(), "{} is missing; put it back, or restore the directory from a copy", shown_);
    }
    GDI_TRY(opened);
    // A writer holds its log for as long as it may append, which can be longer than its job holds the directory.
    if (id.kind == FileId::Kind::log) GDI_TRY(file_->lock(Sharing::shared));
    GDI_TRY(file_->size(size_));
    Bytes stored;
    GDI_TRY(view(0, std::min(size_, kFirstFrame), stored));
    if (same_bytes(stored, bytes_of(heading))) return {};
    return damaged(shown_, "its heading is not the one that the manifest expects");
}

Status FrameReader::view(uint64_t offset, uint64_t size, Bytes& bytes) {
    if (offset < window_start_ || offset + size > window_start_ + window_.size()) {
        window_start_ = offset;
        window_.resize(std::min(std::max<uint64_t>(size, read_ahead_), size_ - offset));
        GDI_TRY(file_->read(offset, window_));
    }
    bytes = Bytes(window_).subspan(offset - window_start_, size);
    return {};
}

Status FrameReader::peek(uint64_t offset, std::optional<Frame>& frame) {
    frame.reset();
    if (offset + sizeof(FrameHeader) > size_) return {};
    Bytes bytes;
    GDI_TRY(view(offset, sizeof(FrameHeader), bytes));
    const auto header = load<FrameHeader>(bytes.data());
    const uint64_t end = offset + sizeof header + round_up(header.size_and_mark & kMostPayload, kFrameAlignment);
    if (header.size_and_mark >> kSizeBits == mark_at(seed_, offset) && end <= size_) {
        frame = Frame{{}, header.synced, end};
    }
    return {};
}

Status FrameReader::read(uint64_t offset, std::optional<Frame>& frame) {
    GDI_TRY(peek(offset, frame));
    if (!frame) return {};
    Bytes bytes;
    GDI_TRY(view(offset, frame->end - offset, bytes));
    const auto header = load<FrameHeader>(bytes.data());
    if (header.checksum == frame_checksum(bytes, seed_, offset)) {
        frame->payload = bytes.subspan(sizeof header, header.size_and_mark & kMostPayload);
    } else {
        frame.reset();
    }
    return {};
}

Status CheckpointReader::open(Folder& folder, const Manifest& manifest, uint32_t file, uint32_t first,
                              uint32_t stride) {
    offset_ = kFirstFrame;
    to_skip_ = first;
    stride_ = stride;
    GDI_TRY(frames_.open(folder, manifest.checkpoint(file), 0));
    const uint64_t expected = manifest.checkpoint_sizes[file];
    if (frames_.size() == expected) return {};
    return damaged(shown(), fmt::format("it has {} bytes and should have {}", frames_.size(), expected));
}

Status CheckpointReader::next(std::optional<Frame>& frame) {
    while (offset_ < frames_.size()) {
        const bool mine = to_skip_ == 0;
        GDI_TRY(mine ? frames_.read(offset_, frame) : frames_.peek(offset_, frame));
        if (!frame) return damaged(shown(), fmt::format("the checksum at byte {} does not match", offset_));
        offset_ = frame->end;
        to_skip_ = (mine ? stride_ : to_skip_) - 1;
        if (mine) return {};
    }
    frame.reset();
    return {};
}

}  // namespace gdi::durability
