// The part of a database that an algorithm sees.
#pragma once

#include <algorithm>
#include <optional>
#include <vector>

#include "gdi/storage/attributes.hpp"

namespace gdi::analytics {

// Passes whatever has one of the labels, or everything if none is named.
class AnyLabel final : public Filter {
public:
    void add(LabelId label) {
        const auto place = std::ranges::lower_bound(labels_, label);
        if (place == labels_.end() || *place != label) labels_.insert(place, label);
    }

    std::span<const LabelId> labels() const { return labels_; }
    bool passes_all() const { return labels_.empty(); }
    bool passes(LabelId only_label) const { return passes_all() || std::ranges::binary_search(labels_, only_label); }

    bool reads_properties() const override { return false; }
    bool matches(const Attributes& attributes) const override {
        return passes_all() || std::ranges::any_of(labels_, [&](LabelId label) { return attributes.has(label); });
    }
    bool operator==(const AnyLabel& other) const { return labels_ == other.labels_; }

private:
    std::vector<LabelId> labels_;
};

// An edge is seen if it and both of its vertices pass.
struct Selection {
    AnyLabel vertices;
    AnyLabel edges;
    // A property of which each of those edges has one value: a finite number that is not negative.
    std::optional<PropertyId> weight;

    // Whether a projection of this one will do for the other.
    bool serves(const Selection& other) const {
        return vertices == other.vertices && edges == other.edges && (!other.weight || weight == other.weight);
    }
};

}  // namespace gdi::analytics
