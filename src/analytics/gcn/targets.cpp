#include "analytics/gcn/targets.hpp"

#include <charconv>
#include <cmath>
#include <map>

#include "analytics/gcn/vertex_values.hpp"
#include "durability/codec.hpp"
#include "formats/text.hpp"
#include "gdi/datatypes/datatype.hpp"
#include "gdi/datatypes/numbers.hpp"

namespace gdi::analytics {
namespace {

// From a class's name to some number.
using ClassNumbers = std::map<std::string, uint32_t, std::less<>>;

int64_t integer_named(std::string_view name) {
    int64_t value = 0;
    std::from_chars(name.data(), name.data() + name.size(), value);
    return value;
}

Part part_named(std::string_view name) {
    const std::string word = formats::lower(name);
    if (word == "train" || word == "training") return kTraining;
    if (word == "val" || word == "valid" || word == "validation") return kValidation;
    return word == "test" || word == "testing" ? kTest : kNoPart;
}

Status read_parts(const Projection& projection, const PropertyType& split, Array<Part>& parts) {
    if (split.datatype != GDI_CHAR) {
        return error(GDI_ERROR_PROPERTY_TYPE,
                     R"(the property {} has the datatype {}; a split is a text: "train", "val" or "test")",
                     printable(split.name), find_datatype(split.datatype)->name);
    }
    return read_vertex_values(projection, split, [&](Index vertex, std::optional<Bytes> value) {
        parts[vertex] = value ? part_named(as_text(*value)) : kNoPart;
        return Status();
    });
}

Status name_class(const PropertyType& type, Bytes value, std::string& name) {
    if (type.datatype == GDI_CHAR) {
        name = as_text(value);
        return {};
    }
    if (value.size() != type.element_size) {
        return error(GDI_ERROR_PROPERTY_TYPE, "has a list of {} numbers in the property {}; a class is one value",
                     value.size() / type.element_size, printable(type.name));
    }
    const int64_t integer = with_number_type(
        type.datatype, [&]<class Number>(Number) { return static_cast<int64_t>(load_number<Number>(value.data())); });
    name = std::to_string(integer);
    if (integer >= 0 || type.datatype != GDI_UINT64_T) return {};
    return error(GDI_ERROR_RANGE, "has the class {} in the property {}; a class must fit an int64",
                 static_cast<uint64_t>(integer), printable(type.name));
}

// Collective. Makes one list of all ranks' classes, and changes this rank's own numbers to places in that.
Status unite_classes(const Projection& projection, const PropertyType& type, const ClassNumbers& own,
                     Targets& targets) {
    const auto too_many = [&] {
        return error(GDI_ERROR_COUNT, "the property {} has more than {} different values, so they cannot be classes",
                     printable(type.name), kMostClasses);
    };
    GDI_TRY(projection.communicator().agree(own.size() > kMostClasses ? too_many() : Status()));
    durability::Encoder encoder;
    for (const auto& [name, number] : own) encoder.string(text_bytes(name));
    const Buffer all = projection.communicator().allgatherv(Bytes(encoder.view())).values;

    ClassNumbers united;
    for (durability::Decoder decoder(all); !decoder.at_end();) {
        united.emplace(as_text(decoder.string()), 0);
        if (united.size() > kMostClasses) return too_many();
    }
    std::vector<std::string>& names = targets.classes.names;
    for (const auto& [name, number] : united) names.push_back(name);
    if (targets.classes.integers) std::ranges::sort(names, {}, integer_named);
    for (uint32_t place = 0; place < names.size(); ++place) united[names[place]] = place;

    std::vector<uint32_t> places(own.size());
    for (const auto& [name, number] : own) places[number] = united[name];
    for (Index vertex = 0; vertex < projection.size(); ++vertex) {
        if (targets.parts[vertex] == kNoPart) continue;
        targets.numbers[vertex] = places[targets.numbers[vertex]];
        ++targets.sizes[targets.parts[vertex]];
    }
    projection.communicator().allreduce(std::span(targets.sizes), collectives::Op::sum);
    return {};
}

}  // namespace

Values Classes::values_of(std::span<const uint32_t> numbers) const {
    if (!integers) return Categories{names, {numbers.begin(), numbers.end()}};
    Integers values(numbers.size());
    std::ranges::transform(numbers, values.begin(), [&](uint32_t number) { return integer_named(names[number]); });
    return values;
}

Status read_targets(const Projection& projection, const PropertyType& classes, const PropertyType* split,
                    Targets& targets) {
    const bool integers = is_number_type(classes.datatype) && !is_float_type(classes.datatype);
    if (!integers && classes.datatype != GDI_CHAR) {
        return error(GDI_ERROR_PROPERTY_TYPE, "the property {} has the datatype {}; a class is an integer or a text",
                     printable(classes.name), find_datatype(classes.datatype)->name);
    }
    targets = {{integers, {}}, Array<uint32_t>(projection.size(), 0), Array<Part>(projection.size(), kTraining), {}};
    if (split != nullptr) GDI_TRY(read_parts(projection, *split, targets.parts));

    ClassNumbers own;
    std::string name;
    const auto note_class = [&](Index vertex, std::optional<Bytes> value) -> Status {
        Part& part = targets.parts[vertex];
        if (!value || value->empty()) {
            if (std::exchange(part, kNoPart) != kTraining || split == nullptr) return {};
            return error(GDI_ERROR_NO_PROPERTY, "is for training, but has no class in the property {}",
                         printable(classes.name));
        }
        if (part == kNoPart || own.size() > kMostClasses) return {};
        GDI_TRY(name_class(classes, *value, name));
        targets.numbers[vertex] = own.try_emplace(name, static_cast<uint32_t>(own.size())).first->second;
        return {};
    };
    GDI_TRY(read_vertex_values(projection, classes, note_class));
    return unite_classes(projection, classes, own, targets);
}

std::array<double, kNoPart> accuracies(const Projection& projection, const Targets& targets, const Classes& known,
                                       std::span<const uint32_t> predicted) {
    std::array<double, kNoPart> shares{};
    for (Index vertex = 0; vertex < projection.size(); ++vertex) {
        const Part part = targets.parts[vertex];
        if (part != kNoPart && known.names[predicted[vertex]] == targets.classes.names[targets.numbers[vertex]]) {
            ++shares[part];
        }
    }
    projection.communicator().allreduce(std::span(shares), collectives::Op::sum);
    for (size_t part = 0; part < shares.size(); ++part) {
        shares[part] = targets.sizes[part] > 0 ? shares[part] / static_cast<double>(targets.sizes[part]) : NAN;
    }
    return shares;
}

}  // namespace gdi::analytics
