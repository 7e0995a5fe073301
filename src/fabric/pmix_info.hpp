// PMIx attributes that borrow their values, and so need no release. PMIx copies what it keeps.
#pragma once

#include <pmix.h>

#include <cstdint>
#include <string_view>

namespace gdi::fabric {

inline pmix_info_t pmix_attribute(std::string_view key, pmix_data_type_t type) {
    pmix_info_t info{};
    key.copy(info.key, PMIX_MAX_KEYLEN);
    info.value.type = type;
    return info;
}

inline pmix_info_t pmix_flag(std::string_view key) {
    pmix_info_t info = pmix_attribute(key, PMIX_BOOL);
    info.value.data.flag = true;
    return info;
}

inline pmix_info_t pmix_count(std::string_view key, uint32_t count) {
    pmix_info_t info = pmix_attribute(key, PMIX_UINT32);
    info.value.data.uint32 = count;
    return info;
}

inline pmix_info_t pmix_text(std::string_view key, const char* text, pmix_data_type_t type = PMIX_STRING) {
    pmix_info_t info = pmix_attribute(key, type);
    info.value.data.string = const_cast<char*>(text);
    return info;
}

inline pmix_proc_t pmix_process(std::string_view job, pmix_rank_t rank) {
    pmix_proc_t process{};
    job.copy(process.nspace, PMIX_MAX_NSLEN);
    process.rank = rank;
    return process;
}

}  // namespace gdi::fabric
