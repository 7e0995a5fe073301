// A set of the kernel's numbers for processors.
#pragma once

#include <sys/types.h>

#include <memory>
#include <string>

struct hwloc_bitmap_s;

namespace gdi::fabric {

class CpuSet {
public:
    // From the kernel's notation, such as "0-3,8". Anything else is the empty set.
    explicit CpuSet(const std::string& list);
    // Where the process may run: everywhere, if that cannot be learnt. Zero is the calling thread.
    static CpuSet of_process(pid_t pid);

    hwloc_bitmap_s* get() const { return bits_.get(); }

private:
    struct Free {
        void operator()(hwloc_bitmap_s* bits) const;
    };
    std::unique_ptr<hwloc_bitmap_s, Free> bits_;
};

}  // namespace gdi::fabric
