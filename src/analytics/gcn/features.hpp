// A network's input: a row of numbers for each of this rank's vertices.
#pragma once

#include "analytics/projection/projection.hpp"

namespace gdi::analytics {

inline constexpr uint64_t kMostFeatures = uint64_t{1} << 24;

// As GDIX_FEATURES_AUTO, _DENSE and _INDICES.
enum class FeatureFormat : uint8_t { automatic, dense, indices };

// How stored lists become rows. A trained network keeps it, and so reads later vertices in the same way.
struct FeatureShape {
    FeatureFormat format = FeatureFormat::automatic;
    // Scales a dense row so that its magnitudes add up to 1, as those of a list of indices always do.
    bool normalise = false;
    // 0 leaves it to the data.
    uint64_t count = 0;

    bool operator==(const FeatureShape&) const = default;
};

struct Features {
    // With a definite format and count.
    FeatureShape shape;
    // Row after row. Only indices have the other two: where each row starts, and the feature of each value.
    Array<double> values;
    Array<uint64_t> starts;
    Array<uint32_t> indices;
};

// Collective, inside a collective transaction, with the same status everywhere.
Status read_features(const Projection& projection, const PropertyType& type, FeatureShape shape, Features& features);

}  // namespace gdi::analytics
