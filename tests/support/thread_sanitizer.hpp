// What the thread sanitizer must overlook. One file of each program that uses a provider includes this.
#pragma once

#if defined(__SANITIZE_THREAD__)
// A provider's accesses to a window stand for those of other ranks, which are ordered by means that lie outside this
// process. libfabric's destructor unlocks in a tail call, which is then taken for the dynamic linker's.
extern "C" __attribute__((visibility("default"))) const char* __tsan_default_suppressions() {
    return "called_from_lib:libfabric.so\nmutex:_dl_call_fini\nmutex:_dl_fini\n";
}
#endif
