// From a name that a user typed to a vertex of the projection.
#include "analytics/projection/id_order.hpp"
#include "gdi/storage/local_vertex.hpp"

namespace gdi::analytics {
namespace {

// The ways in which a vertex can answer to a name, the most exact first.
enum Answer : uint8_t { kUnlabelledId, kId, kLabelAndId, kSerial, kNoAnswer };

Answer answer_of(LocalVertex& vertex, const Catalog& catalog, std::string_view name) {
    const Attributes attributes{vertex.section(kIdentity), {}};
    const std::string_view id = as_text(attributes.id());
    if (id.empty()) {
        const auto serial = static_cast<uint64_t>(vertex.header().serial);
        return name.starts_with('#') && name == fmt::format("#{}", serial) ? kSerial : kNoAnswer;
    }
    if (!name.ends_with(id)) return kNoAnswer;
    if (name == id) return attributes.has(LabelId::none) ? kUnlabelledId : kId;
    name.remove_suffix(id.size());
    const Label* label = name.ends_with(':') ? catalog.labels.find(name.substr(0, name.size() - 1)) : nullptr;
    return label != nullptr && attributes.has(label->id) ? kLabelAndId : kNoAnswer;
}

}  // namespace

Status find_named_vertex(const Projection& projection, std::string_view name, std::string_view role, Home& home) {
    std::array<uint64_t, kNoAnswer + 1> counts{};
    std::array<uint64_t, kNoAnswer + 1> homes{};
    LocalVertex vertex(projection.database().pool());
    for (Index index = 0; index < projection.size(); ++index) {
        vertex.open(projection.pointer(index).block());
        const Answer answer = answer_of(vertex, projection.database().catalog(), name);
        ++counts[answer];
        homes[answer] = projection.home(index).key();
    }
    projection.communicator().allreduce(std::span(counts), collectives::Op::sum);
    projection.communicator().allreduce(std::span(homes), collectives::Op::max);

    for (const Answer answer : {kUnlabelledId, kId, kLabelAndId, kSerial}) {
        if (counts[answer] == 0) continue;
        home = Home::of(homes[answer]);
        if (counts[answer] == 1) return {};
        return error(GDI_ERROR_VERTEX, "{} {} is ambiguous: {} vertices have that ID{}", role, printable(name),
                     counts[answer], answer == kId ? "; name one as LABEL:ID" : "");
    }
    return error(GDI_ERROR_VERTEX, "{} {} is not the ID of any vertex{}", role, printable(name),
                 projection.selection().vertices.passes_all() ? " in the graph" : " with the chosen labels");
}

}  // namespace gdi::analytics
