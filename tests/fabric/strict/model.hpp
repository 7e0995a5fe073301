// A stand-in for libfabric.so.1 that presents tcp over loopback as RDMA hardware, and rejects what that would reject.
//
// GDI_TEST_NIC names a model, and then any of its troubles, separated by commas. The model's provider gets four cards.
// Every other provider is the real library's, untouched.
#pragma once

#include <rdma/fabric.h>
#include <rdma/fi_errno.h>

#include <string>
#include <string_view>

namespace gdi::strict {

inline constexpr unsigned kCards = 4;

struct Model {
    std::string_view name;
    std::string_view provider;
    std::string_view card_prefix;
    std::string_view domain_suffix;
    int modes;
    size_t key_size;
    size_t iov_limit;
    size_t inject_size;
    size_t max_message;
    size_t queue_size;
    bool nic_atomics;
    bool can_wait;

    bool has(int mode) const { return (modes & mode) != 0; }
};

// Null without GDI_TEST_NIC.
const Model* model();

// no_vni          cxi finds no service for the job
// locked_limit    RLIMIT_MEMLOCK holds even for a privileged process
// first_down      the first card's link is down
// all_down        every card's is
// first_slow      the first card is a slow one
// islands         no card reaches another
// no_atomics      the provider lacks them
// repeats_writes  efa's device cannot promise to deliver a write once
// nic_atomics     the NIC runs atomics, whatever the model says
bool has_trouble(std::string_view word);

// Reports a broken rule and ends the process, since a caller might ignore the result. If a test has installed a
// handler, tells that instead and returns the negated code.
int violation(int code, std::string_view rule);

struct RealLibrary {
    decltype(&fi_getinfo) getinfo;
    decltype(&fi_dupinfo) dupinfo;
    decltype(&fi_freeinfo) freeinfo;
    decltype(&fi_fabric) fabric;
    decltype(&fi_strerror) strerror;
    decltype(&fi_version) version;
};
const RealLibrary& real();

// What fi_getinfo and fi_fabric do for the model's provider.
int offer_cards(uint32_t version, const char* node, const fi_info& hints, fi_info** list);
int open_fabric(const fi_fabric_attr& attributes, fid_fabric** opened);

std::string domain_name(unsigned card);
// The provider underneath. The caller frees it.
fi_info* carrier_info();

}  // namespace gdi::strict
