// Segments on Linux. A shared one is a memfd, which no name keeps alive and no small /dev/shm limits.
#pragma once

#include "fabric/platform.hpp"

namespace gdi::fabric {

Status create_native_segment(uint64_t size, Sharing sharing, std::unique_ptr<Segment>& segment);
Status attach_native_segment(Bytes handle, uint64_t size, std::unique_ptr<Segment>& segment);

}  // namespace gdi::fabric
