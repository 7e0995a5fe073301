// A graph convolutional network's shape and parameters. Every rank has all of it.
#pragma once

#include "analytics/gcn/features.hpp"
#include "analytics/gcn/targets.hpp"

namespace gdi::analytics {

inline constexpr uint64_t kMostLayers = 64;
inline constexpr uint64_t kMostHiddenUnits = 1U << 16;
inline constexpr uint64_t kMostParameters = uint64_t{1} << 26;

struct GcnModel {
    // Where one layer lies in `parameters`: a row of weights for each input, and then a row of biases.
    struct Layer {
        size_t inputs;
        size_t outputs;
        size_t start;

        size_t biases() const { return start + inputs * outputs; }
        size_t end() const { return biases() + outputs; }
    };

    FeatureShape features;
    Classes classes;
    uint64_t layer_count = 0;
    uint64_t hidden_units = 0;
    std::vector<double> parameters;

    std::vector<Layer> layers() const {
        std::vector<Layer> all;
        all.reserve(layer_count);
        for (uint64_t layer = 0; layer < layer_count; ++layer) {
            all.push_back({layer == 0 ? features.count : hidden_units,
                           layer + 1 == layer_count ? classes.names.size() : hidden_units,
                           layer == 0 ? 0 : all.back().end()});
        }
        return all;
    }
    bool operator==(const GcnModel&) const = default;
};

}  // namespace gdi::analytics
