#include "analytics/projection/weights.hpp"

#include <cmath>
#include <limits>

#include "analytics/projection/id_order.hpp"
#include "gdi/datatypes/datatype.hpp"
#include "gdi/datatypes/numbers.hpp"

namespace gdi::analytics {
namespace {

constexpr double kNoWeight = std::numeric_limits<double>::quiet_NaN();

double load_weight(GDI_Datatype type, const std::byte* from) {
    return with_number_type(type, [&](auto zero) { return static_cast<double>(load_number<decltype(zero)>(from)); });
}

bool is_length(double weight) {
    return weight >= 0 && weight <= std::numeric_limits<double>::max();
}

struct WrongEdge {
    std::array<uint64_t, 2> ends{UINT64_MAX, UINT64_MAX};
    double weight = 0;
};

WrongEdge first_wrong_edge(const Projection& projection) {
    std::vector<uint64_t> ordinals(projection.columns());
    std::ranges::copy(projection.id_order().ordinals(), ordinals.begin());
    projection.pull(ordinals.data());

    WrongEdge first;
    for (Index vertex = 0; vertex < projection.linked(); ++vertex) {
        const std::span<const Index> targets = projection.neighbours(vertex, Direction::out);
        const std::span<const double> weights = projection.weights(vertex, Direction::out);
        for (size_t arc = 0; arc < targets.size(); ++arc) {
            const WrongEdge edge{{ordinals[vertex], ordinals[targets[arc]]}, weights[arc]};
            if (!is_length(edge.weight) && edge.ends < first.ends) first = edge;
        }
    }
    return std::ranges::min(projection.communicator().allgather(first), {}, &WrongEdge::ends);
}

}  // namespace

Status gather_weights(Database& database, std::span<const uint32_t> blocks, PropertyId property,
                      EdgeFacts<double>& weights) {
    const PropertyType& type = *database.catalog().properties.find(property);
    if (!is_number_type(type.datatype) || type.datatype == GDI_BOOL) {
        return error(GDI_ERROR_PROPERTY_TYPE,
                     "the property {} has the datatype {}; a weight must be an integer or a floating-point number",
                     printable(type.name), find_datatype(type.datatype)->name);
    }
    weights.gather(database, blocks, kNoWeight, [&](LocalVertex& vertex, Entry entry) {
        std::optional<double> weight;
        Attributes{{}, vertex.edge_records(entry)}.for_each_value(property, [&](Bytes value) {
            weight =
                !weight && value.size() == type.element_size ? load_weight(type.datatype, value.data()) : kNoWeight;
        });
        return weight;
    });
    return {};
}

Status check_weights(const Projection& projection) {
    const uint8_t fine = std::ranges::all_of(projection.adjacency().weights, is_length) ? 1 : 0;
    if (projection.communicator().allreduce(fine, collectives::Op::min) != 0) return {};

    const WrongEdge edge = first_wrong_edge(projection);
    const std::vector<std::string> names = projection.id_order().names_of(edge.ends);
    const std::string& property = projection.database().catalog().properties.find(*projection.selection().weight)->name;
    const std::string where = fmt::format("the edge from {} to {}", printable(names[0]), printable(names[1]));
    if (std::isnan(edge.weight)) {
        return error(GDI_ERROR_NO_PROPERTY, "{} has no weight: every edge needs one number in the property {}", where,
                     printable(property));
    }
    return error(GDI_ERROR_RANGE, "{} has the weight {} in the property {}; a weight must be finite and not negative",
                 where, edge.weight, printable(property));
}

}  // namespace gdi::analytics
