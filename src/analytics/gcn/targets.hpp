// What a network is to learn and is judged by: each vertex's class, and the part of the data that it belongs to.
#pragma once

#include <array>

#include "analytics/projection/projection.hpp"
#include "analytics/results/values.hpp"

namespace gdi::analytics {

inline constexpr size_t kMostClasses = 1U << 16;

// The values that classes have in a property. A class's number is its place in `names`.
struct Classes {
    // If so, the names are in decimal and rise as numbers. Otherwise they rise by their bytes.
    bool integers = false;
    std::vector<std::string> names;

    // To list or store. Each number must be that of a class.
    Values values_of(std::span<const uint32_t> numbers) const;
    bool operator==(const Classes&) const = default;
};

enum Part : uint8_t { kTraining, kValidation, kTest, kNoPart };

struct Targets {
    // Those that occur in any part, on any rank.
    Classes classes;
    // For each of this rank's vertices. One without a class is in no part, and one in no part has the number 0.
    Array<uint32_t> numbers;
    Array<Part> parts;
    // Of all ranks.
    std::array<uint64_t, kNoPart> sizes{};
};

// Collective, inside a collective transaction, with the same status everywhere. Without a split, every vertex that has
// a class is for training.
Status read_targets(const Projection& projection, const PropertyType& classes, const PropertyType* split,
                    Targets& targets);

// Collective. The share of right predictions in each part; NaN for an empty one. Classes are matched by name.
std::array<double, kNoPart> accuracies(const Projection& projection, const Targets& targets, const Classes& known,
                                       std::span<const uint32_t> predicted);

}  // namespace gdi::analytics
