#include "collectives/call.hpp"

#include <fmt/core.h>

#include <array>

#include "collectives/combine.hpp"

namespace gdi::collectives {
namespace {

enum class Payload : uint8_t { none, bytes, numbers, elements };

struct KindTraits {
    const char* name;
    Payload payload;
    bool rooted;
    bool synchronises;
};

const KindTraits& traits_of(Kind kind) {
    static constexpr std::array<KindTraits, static_cast<size_t>(Kind::leave) + 1> kTraits{{
        {"barrier", Payload::none, false, true},
        {"broadcast", Payload::bytes, true, false},
        {"reduce", Payload::numbers, true, false},
        {"allreduce", Payload::numbers, false, true},
        {"inclusive_scan", Payload::numbers, false, false},
        {"exclusive_scan", Payload::numbers, false, false},
        {"reduce_scatter", Payload::numbers, false, true},
        {"allgather", Payload::bytes, false, true},
        {"allgatherv", Payload::bytes, false, true},
        {"gather", Payload::bytes, true, false},
        {"gatherv", Payload::bytes, true, false},
        {"alltoall", Payload::bytes, false, true},
        {"alltoallv", Payload::elements, false, true},
        {"alltoallv with unknown counts", Payload::elements, false, true},
        {"agree", Payload::none, false, true},
        {"require_same", Payload::none, false, true},
        {"the creation of a window", Payload::none, false, false},
        {"finalize", Payload::none, false, true},
    }};
    return kTraits.at(static_cast<size_t>(kind));
}

std::string describe_payload(const Call& call) {
    static constexpr std::array kOps{"sum", "min", "max"};
    static constexpr std::array kTypes{"int8",   "int16",  "int32",  "int64", "uint8",
                                       "uint16", "uint32", "uint64", "float", "double"};
    const Payload payload = traits_of(call.kind).payload;
    if (payload == Payload::bytes) return fmt::format("{} bytes", call.size);
    if (payload == Payload::elements) return fmt::format("elements of {} bytes", call.size);
    const auto [type, op] = call.reduction;
    return fmt::format("{} of {} {}", kOps.at(static_cast<size_t>(op)), call.size / width_of(type),
                       kTypes.at(static_cast<size_t>(type)));
}

}  // namespace

bool synchronises(Kind kind) {
    return traits_of(kind).synchronises;
}

std::string describe(const Call& call) {
    const KindTraits& traits = traits_of(call.kind);
    if (traits.payload == Payload::none) return traits.name;
    std::string details = describe_payload(call);
    if (traits.rooted) details += fmt::format(", root {}", number(call.root));
    if (call.counts != 0) details += fmt::format(", counts with hash {:08x}", call.counts >> 32);
    return fmt::format("{} ({})", traits.name, details);
}

Status different_calls(Rank one, std::string_view its_call, Rank other, std::string_view others_call) {
    return error(GDI_ERROR_NOT_SAME,
                 "rank {} called {} where rank {} called {}; all ranks must make the same collective calls in the same "
                 "order",
                 number(one), its_call, number(other), others_call);
}

}  // namespace gdi::collectives
