// Training a graph convolutional network on the whole graph at once, and predicting with one.
#pragma once

#include "analytics/gcn/model.hpp"

namespace gdi::analytics {

// GDIX_GCNParams explains these. The defaults are Kipf and Welling's.
struct GcnOptions {
    uint64_t layers = 2;
    uint64_t hidden_units = 16;
    uint64_t epochs = 200;
    uint64_t seed = 1;
    double learning_rate = 0.01;
    double dropout = 0.5;
    double weight_decay = 5e-4;

    Status check() const;
};

// What a network learns from.
struct Examples {
    Features features;
    Targets targets;
};

// All are collective, with the same status everywhere.

// Inside a collective transaction. Fails if no vertex is for training.
Status read_examples(const Projection& projection, const PropertyType& features, FeatureShape shape,
                     const PropertyType& classes, const PropertyType* split, Examples& examples);

// `loss` becomes that of the last epoch, if there is one.
Status train_gcn(const Projection& projection, const Examples& examples, const GcnOptions& options, GcnModel& model,
                 double& loss);

// The features were read with the model's shape. Sets the likeliest class of each of this rank's vertices and, unless
// `probabilities` is empty, a row of those.
Status predict_classes(const Projection& projection, const Features& features, const GcnModel& model,
                       std::span<uint32_t> predicted, std::span<double> probabilities = {});

}  // namespace gdi::analytics
