// The passes of a graph convolutional network (Kipf and Welling, "Semi-supervised classification with graph
// convolutional networks", ICLR 2017). Each layer computes
//
//   S (A + I) S dropout(H) W + b        S = (D + I)^(-1/2)
//
// with a ReLU between layers and a softmax after the last. A counts every edge in both directions, so the backward pass
// applies the same operator. A rank computes the rows of its own vertices, and each layer of a pass updates the ghosts
// once, after the product with W.
#pragma once

#include "analytics/gcn/matrix.hpp"
#include "analytics/gcn/model.hpp"

namespace gdi::analytics {

// The key and a vertex's ordinal decide which of its inputs are left out, so the number of ranks does not.
struct Dropout {
    double share = 0;
    uint64_t key = 0;
};

// All calls are collective. The model must have the shape of the features.
class Network {
public:
    Network(const Projection& projection, const Features& features);

    // The probability of each class, for each of this rank's vertices. Valid until the next call.
    const Matrix& forward(const GcnModel& model, Dropout dropout = {});

    // The mean cross-entropy of the training vertices, plus weight_decay / 2 times the sum of the first layer's squared
    // weights. Sets its gradient, which like the loss is the same on every rank.
    double loss_and_gradient(const GcnModel& model, const Targets& targets, Dropout dropout, double weight_decay,
                             std::vector<double>& gradient);

private:
    void compute_logits(const GcnModel& model, Dropout dropout);
    // Of the first layer, after dropout.
    const double* feature_values(Dropout dropout) const {
        return dropout.share > 0 ? kept_features_.data() : features_.values.data();
    }
    void drop_features(Dropout dropout);
    void weigh_features(const double* values, MatrixView weights);
    void add_feature_gradient(const double* values, MatrixView outputs, double* gradient) const;
    void activate(Matrix& rows, Dropout dropout, size_t layer) const;
    // Sets `sums` to S (A + I) S times the vertices' rows of `spread_`, which it spoils.
    void convolve(Matrix& sums);

    const Projection& projection_;
    const Features& features_;
    std::span<const uint64_t> ordinals_;
    Array<double> scales_;
    Array<double> kept_features_;
    // By layer: after ReLU and dropout, as the next takes them.
    std::vector<Matrix> outputs_;
    // Has rows for the ghosts too.
    Matrix spread_;
    Matrix convolved_gradient_;
};

}  // namespace gdi::analytics
