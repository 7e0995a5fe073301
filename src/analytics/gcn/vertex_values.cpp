#include "analytics/gcn/vertex_values.hpp"

#include "analytics/projection/id_order.hpp"
#include "gdi/storage/local_vertex.hpp"

namespace gdi::analytics {

Status check_vertices(const Projection& projection, const std::function<Status(Index)>& visit) {
    const std::span<const uint64_t> ordinals = projection.id_order().ordinals();
    uint64_t own_first = UINT64_MAX;
    Status complaint;
    for (Index vertex = 0; vertex < projection.size(); ++vertex) {
        if (ordinals[vertex] > own_first) continue;
        Status status = visit(vertex);
        if (status.ok()) continue;
        own_first = ordinals[vertex];
        complaint = std::move(status);
    }

    const uint64_t first = projection.communicator().allreduce(own_first, collectives::Op::min);
    if (first == UINT64_MAX) return {};
    const std::string name = projection.id_order().names_of(std::span(&first, 1)).front();
    return projection.communicator().agree(
        own_first == first ? error(complaint.code(), "the vertex {} {}", printable(name), complaint.message())
                           : Status());
}

Status read_vertex_values(const Projection& projection, const PropertyType& type,
                          const std::function<Status(Index, std::optional<Bytes>)>& visit) {
    LocalVertex stored(projection.database().pool());
    Buffer copy;
    return check_vertices(projection, [&](Index vertex) {
        if (!stored.open(projection.pointer(vertex).block()) || stored.header().serial != projection.serial(vertex)) {
            return error(GDI_ERROR_VERTEX, "has been deleted since the projection was made; make a new one");
        }
        size_t count = 0;
        stored.attributes().for_each_value(type.id, [&](Bytes value) {
            copy.assign(value.begin(), value.end());
            ++count;
        });
        if (count > 1) {
            return error(GDI_ERROR_PROPERTY_TYPE, "has {} values of the property {}; it may have only one", count,
                         printable(type.name));
        }
        return visit(vertex, count == 1 ? std::optional(Bytes(copy)) : std::nullopt);
    });
}

}  // namespace gdi::analytics
