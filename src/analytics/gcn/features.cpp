#include "analytics/gcn/features.hpp"

#include <charconv>
#include <cmath>

#include "analytics/gcn/vertex_values.hpp"
#include "gdi/datatypes/datatype.hpp"
#include "gdi/datatypes/numbers.hpp"

namespace gdi::analytics {
namespace {

class FeatureReader {
public:
    FeatureReader(const Projection& projection, const PropertyType& type, Features& features)
        : projection_(projection), type_(type), name_(printable(type.name)), made_(features) {}

    Status read() {
        made_.starts.assign(size_t{projection_.size()} + 1, 0);
        GDI_TRY(read_vertex_values(projection_, type_, [&](Index vertex, std::optional<Bytes> value) {
            Status status = value ? add_list(*value) : Status();
            made_.starts[vertex + 1] = made_.values.size();
            return status;
        }));
        GDI_TRY(survey());
        return made_.shape.format == FeatureFormat::dense ? finish_dense() : finish_indices();
    }

private:
    std::span<double> list_of(Index vertex) {
        return {made_.values.data() + made_.starts[vertex], made_.starts[vertex + 1] - made_.starts[vertex]};
    }

    Status add_number(double value) {
        made_.values.push_back(value);
        if (std::isfinite(value)) return {};
        return error(GDI_ERROR_RANGE, "has {} in the property {}; a feature must be finite", value, name_);
    }

    Status add_list(Bytes value) {
        if (type_.datatype == GDI_CHAR) return add_text(as_text(value));
        return with_number_type(type_.datatype, [&]<class Number>(Number) -> Status {
            for (size_t at = 0; at < value.size(); at += sizeof(Number)) {
                GDI_TRY(add_number(static_cast<double>(load_number<Number>(value.data() + at))));
            }
            return {};
        });
    }

    // Takes "3;17" as an import leaves it, and "[0.5, 2]" as Python prints it.
    Status add_text(std::string_view text) {
        constexpr std::string_view kBetween = ";,|[]() \t\r\n";
        // "0,5|1,25" is two numbers, and must not pass for four.
        const size_t first = std::min(text.find_first_not_of(kBetween), text.size());
        const std::string_view inner = text.substr(first, text.find_last_not_of(kBetween) + 1 - first);
        const auto splits_digits = [](char a, char b) { return a == ',' && b >= '0' && b <= '9'; };
        if (inner.find_first_of(";| \t") != std::string_view::npos &&
            std::ranges::adjacent_find(inner, splits_digits) != inner.end()) {
            return error(GDI_ERROR_CONVERSION, "seems to have decimal commas in the property {}; write them as points",
                         name_);
        }
        for (size_t at = 0; (at = text.find_first_not_of(kBetween, at)) != std::string_view::npos;) {
            const std::string_view word = text.substr(at, text.find_first_of(kBetween, at) - at);
            at += word.size();
            double value = 0;
            const auto [end, problem] = std::from_chars(word.data(), word.data() + word.size(), value);
            if (problem != std::errc() || end != word.data() + word.size()) {
                return error(GDI_ERROR_CONVERSION, "has {} in the property {}; features are a list of numbers",
                             printable(word), name_);
            }
            integers_ = integers_ && word.find_first_of(".eE") == std::string_view::npos;
            GDI_TRY(add_number(value));
        }
        return {};
    }

    Status survey() {
        std::array<uint64_t, 3> most{0, 0, integers_ ? 0U : 1U};
        for (Index vertex = 0; vertex < projection_.size(); ++vertex) {
            const uint64_t length = list_of(vertex).size();
            if (length > 0) most = {std::max(most[0], length), std::max(most[1], ~length), most[2]};
        }
        projection_.communicator().allreduce(std::span(most), collectives::Op::max);
        longest_ = most[0];
        if (longest_ == 0 && projection_.total_vertices() > 0) {
            return error(GDI_ERROR_NO_PROPERTY, "no vertex has any features in the property {}", name_);
        }
        if (made_.shape.format == FeatureFormat::automatic) {
            const bool ragged_integers = ~most[1] != longest_ && most[2] == 0;
            made_.shape.format = ragged_integers ? FeatureFormat::indices : FeatureFormat::dense;
        }
        return {};
    }

    Status finish_dense() {
        const bool trained = made_.shape.count != 0;
        if (!trained) made_.shape.count = longest_;
        GDI_TRY(check_vertices(projection_, [&](Index vertex) -> Status {
            const std::span<double> list = list_of(vertex);
            if (list.size() != made_.shape.count) {
                return error(list.empty() ? GDI_ERROR_NO_PROPERTY : GDI_ERROR_COUNT,
                             "has {} dense features in the property {}, but {} {}", list.size(), name_,
                             trained ? "the model takes" : "another has", made_.shape.count);
            }
            double total = 0;
            for (const double value : list) total += std::abs(value);
            if (made_.shape.normalise && total > 0) {
                for (double& value : list) value /= total;
            }
            return {};
        }));
        made_.starts = Array<uint64_t>();
        return {};
    }

    Status finish_indices() {
        const bool trained = made_.shape.count != 0;
        const uint64_t end = trained ? made_.shape.count : kMostFeatures;
        uint64_t count = 0;
        made_.indices.resize(made_.values.size());
        GDI_TRY(check_vertices(projection_, [&](Index vertex) -> Status {
            const std::span<double> list = list_of(vertex);
            std::ranges::sort(list);
            for (size_t i = 0; i < list.size(); ++i) {
                if (list[i] < 0 || list[i] >= static_cast<double>(end) || list[i] != std::floor(list[i])) {
                    return error(GDI_ERROR_RANGE, "has the index {} in the property {}; {} whole numbers from 0 to {}",
                                 list[i], name_, trained ? "the model takes" : "indices are", end - 1);
                }
                if (i > 0 && list[i] == list[i - 1]) {
                    return error(GDI_ERROR_RANGE,
                                 "has the index {} twice in the property {}; lists that are not indices must all be "
                                 "equally long",
                                 list[i], name_);
                }
                made_.indices[made_.starts[vertex] + i] = static_cast<uint32_t>(list[i]);
                count = std::max(count, static_cast<uint64_t>(list[i]) + 1);
            }
            for (double& value : list) value = 1 / static_cast<double>(list.size());
            return {};
        }));
        if (!trained) made_.shape.count = projection_.communicator().allreduce(count, collectives::Op::max);
        return {};
    }

    const Projection& projection_;
    const PropertyType& type_;
    std::string name_;
    Features& made_;
    bool integers_ = !is_float_type(type_.datatype) && type_.datatype != GDI_BOOL;
    uint64_t longest_ = 0;
};

}  // namespace

Status read_features(const Projection& projection, const PropertyType& type, FeatureShape shape, Features& features) {
    if (!is_number_type(type.datatype) && type.datatype != GDI_CHAR) {
        return error(GDI_ERROR_PROPERTY_TYPE, "the property {} has the datatype {}; features are a list of numbers",
                     printable(type.name), find_datatype(type.datatype)->name);
    }
    features = {shape, {}, {}, {}};
    return FeatureReader(projection, type, features).read();
}

}  // namespace gdi::analytics
