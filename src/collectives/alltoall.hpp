// Every rank sends a part of its own to every rank.
#pragma once

#include "collectives/blocks.hpp"
#include "collectives/group.hpp"

namespace gdi::collectives {

// What a rank sends: blocks of one buffer, or a buffer per rank.
class SendParts {
public:
    SendParts(Bytes data, const Blocks& blocks) : data_(data), blocks_(&blocks) {}
    explicit SendParts(std::span<const Bytes> parts) : parts_(parts) {}

    Bytes operator[](uint32_t rank) const { return blocks_ != nullptr ? blocks_->of(data_, rank) : parts_[rank]; }

private:
    Bytes data_;
    const Blocks* blocks_ = nullptr;
    std::span<const Bytes> parts_;
};

// For parts of one size.
void equal_alltoall(Context& context, Bytes send, MutableBytes receive);
void varying_alltoall(Context& context, const SendParts& send, MutableBytes receive, const Blocks& receive_blocks);

}  // namespace gdi::collectives
