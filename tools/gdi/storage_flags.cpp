#include "storage_flags.hpp"

#include <cctype>

namespace gdi::command {
namespace {

// A whole number, and then perhaps K, M, G or T for a power of 1024, which B or iB may follow.
Status parse_size(std::string_view flag, std::string_view text, uint64_t& size) {
    const size_t digits = std::min(text.find_first_not_of("0123456789"), text.size());
    std::string unit(text.substr(digits));
    for (char& letter : unit) letter = static_cast<char>(std::toupper(static_cast<unsigned char>(letter)));
    unsigned shift = 0;
    if (const size_t power = std::string_view("KMGT").find(unit[0]); power != std::string_view::npos) {
        shift = 10 * static_cast<unsigned>(power + 1);
        unit.erase(0, unit.ends_with("IB") ? 2 : 1);
    }
    if (parse_value(text.substr(0, digits), size).ok() && (unit.empty() || unit == "B") && size != 0 &&
        size <= UINT64_MAX >> shift) {
        size <<= shift;
        return {};
    }
    return error(kWrongUsage, "{}: {} is not a size such as 4096, 64M or 2G", flag, printable(text));
}

}  // namespace

void StorageFlags::declare(Flags& flags) {
    flags.option("--memory", "SIZE", memory_,
                 "The database's memory per rank, such as 64M; by default half of its share of the host");
    flags.option("--block-size", "BYTES", options.block_size, "The size of a block: a multiple of 16")
        .between(kMinBlockSize, kMaxBlockSize);
}

Status StorageFlags::check() {
    if (memory_) GDI_TRY(parse_size("--memory", *memory_, options.memory_size));
    if (options.block_size % 16 != 0) {
        return error(kWrongUsage, "--block-size: {} is not a multiple of 16", options.block_size);
    }
    return {};
}

}  // namespace gdi::command
