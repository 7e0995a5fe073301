#include "analytics/gcn/network.hpp"

#include <cmath>

#include "analytics/projection/id_order.hpp"
#include "base/hash.hpp"
#include "base/prefetch.hpp"

namespace gdi::analytics {
namespace {

// What dropout multiplies one vertex's inputs to one layer by.
class DropoutFactors {
public:
    DropoutFactors(Dropout dropout, size_t layer, uint64_t ordinal)
        : key_(Random(Random(dropout.key + layer).next() + ordinal).next()),
          threshold_(static_cast<uint64_t>(std::ldexp(dropout.share, 64))),
          factor_(1 / (1 - dropout.share)) {}

    double operator[](size_t input) const {
        return static_cast<double>(mix(key_ + input * 0x9E3779B97F4A7C15ULL) >= threshold_) * factor_;
    }

private:
    uint64_t key_;
    uint64_t threshold_;
    double factor_;
};

void add_multiple(std::span<double> to, double factor, const double* row) {
    for (size_t i = 0; i < to.size(); ++i) to[i] += factor * row[i];
}

// Adds up kWidth elements of each of those rows, in registers.
template <size_t kWidth>
void sum_rows(const double* rows, size_t stride, Index own, std::span<const Index> others, double scale, double* to) {
    constexpr size_t kAhead = 8;
    std::array<double, kWidth> sums{};
    std::copy_n(rows + own * stride, kWidth, sums.begin());
    for (size_t other = 0; other < others.size(); ++other) {
        if (other + kAhead < others.size()) {
            prefetch_line(rows + others[other + kAhead] * stride);
            prefetch_line(rows + others[other + kAhead] * stride + kWidth - 1);
        }
        const double* row = rows + others[other] * stride;
        for (size_t i = 0; i < kWidth; ++i) sums[i] += row[i];
    }
    for (size_t i = 0; i < kWidth; ++i) to[i] = scale * sums[i];
}

// Returns the logarithm of the divisor, which stays exact where a probability would round to 0.
double apply_softmax(std::span<double> logits) {
    const double highest = std::ranges::max(logits);
    double total = 0;
    for (double& logit : logits) {
        logit = std::exp(logit - highest);
        total += logit;
    }
    for (double& logit : logits) logit /= total;
    return highest + std::log(total);
}

MatrixView weights_of(const GcnModel& model, const GcnModel::Layer& layer) {
    return {model.parameters.data() + layer.start, layer.inputs, layer.outputs};
}

}  // namespace

Network::Network(const Projection& projection, const Features& features)
    : projection_(projection),
      features_(features),
      ordinals_(projection.id_order().ordinals()),
      scales_(projection.size()) {
    for (Index vertex = 0; vertex < projection.size(); ++vertex) {
        scales_[vertex] = 1 / std::sqrt(static_cast<double>(projection.degree(vertex, Direction::any) + 1));
    }
}

void Network::convolve(Matrix& sums) {
    const size_t width = spread_.columns();
    for (Index vertex = 0; vertex < projection_.size(); ++vertex) {
        for (double& value : spread_.row(vertex)) value *= scales_[vertex];
    }
    projection_.pull(spread_.data(), width);

    sums.reshape(projection_.size(), width);
    for (Index vertex = 0; vertex < projection_.size(); ++vertex) {
        size_t done = 0;
        const auto sum_in_pieces_of = [&]<size_t... kWidths>(std::index_sequence<kWidths...>) {
            const auto sum_while_fitting = [&](size_t piece, auto sum) {
                for (; width - done >= piece; done += piece) {
                    sum(spread_.data() + done, width, vertex, projection_.neighbours(vertex, Direction::any),
                        scales_[vertex], sums.row(vertex).data() + done);
                }
            };
            (sum_while_fitting(kWidths, sum_rows<kWidths>), ...);
        };
        sum_in_pieces_of(std::index_sequence<16, 8, 4, 2, 1>());
    }
}

void Network::drop_features(Dropout dropout) {
    kept_features_.resize(features_.values.size());
    const size_t count = features_.shape.count;
    for (Index vertex = 0; vertex < projection_.size(); ++vertex) {
        const DropoutFactors factors(dropout, 0, ordinals_[vertex]);
        if (features_.shape.format == FeatureFormat::dense) {
            for (size_t input = 0, at = vertex * count; input < count; ++input, ++at) {
                kept_features_[at] = features_.values[at] * factors[input];
            }
        } else {
            for (uint64_t at = features_.starts[vertex]; at < features_.starts[vertex + 1]; ++at) {
                kept_features_[at] = features_.values[at] * factors[features_.indices[at]];
            }
        }
    }
}

void Network::weigh_features(const double* values, MatrixView weights) {
    if (features_.shape.format == FeatureFormat::dense) {
        return multiply({values, projection_.size(), weights.rows}, weights, spread_.data());
    }
    for (Index vertex = 0; vertex < projection_.size(); ++vertex) {
        std::ranges::fill(spread_.row(vertex), 0);
        for (uint64_t at = features_.starts[vertex]; at < features_.starts[vertex + 1]; ++at) {
            add_multiple(spread_.row(vertex), values[at], weights.values + features_.indices[at] * weights.columns);
        }
    }
}

void Network::add_feature_gradient(const double* values, MatrixView outputs, double* gradient) const {
    if (features_.shape.format == FeatureFormat::dense) {
        return multiply_first_transposed({values, projection_.size(), features_.shape.count}, outputs, gradient);
    }
    for (Index vertex = 0; vertex < projection_.size(); ++vertex) {
        for (uint64_t at = features_.starts[vertex]; at < features_.starts[vertex + 1]; ++at) {
            add_multiple({gradient + features_.indices[at] * outputs.columns, outputs.columns}, values[at],
                         outputs.values + vertex * outputs.columns);
        }
    }
}

void Network::activate(Matrix& rows, Dropout dropout, size_t layer) const {
    for (Index vertex = 0; vertex < projection_.size(); ++vertex) {
        const std::span<double> row = rows.row(vertex);
        for (double& value : row) value = std::max(value, 0.0);
        if (dropout.share == 0) continue;
        const DropoutFactors factors(dropout, layer, ordinals_[vertex]);
        for (size_t input = 0; input < row.size(); ++input) row[input] *= factors[input];
    }
}

void Network::compute_logits(const GcnModel& model, Dropout dropout) {
    const std::vector<GcnModel::Layer> layers = model.layers();
    outputs_.resize(layers.size());
    if (dropout.share > 0) drop_features(dropout);
    for (size_t i = 0; i < layers.size(); ++i) {
        spread_.reshape(projection_.columns(), layers[i].outputs);
        if (i == 0) {
            weigh_features(feature_values(dropout), weights_of(model, layers[i]));
        } else {
            activate(outputs_[i - 1], dropout, i);
            multiply(outputs_[i - 1].view(), weights_of(model, layers[i]), spread_.data());
        }
        convolve(outputs_[i]);
        for (Index vertex = 0; vertex < projection_.size(); ++vertex) {
            add_multiple(outputs_[i].row(vertex), 1, &model.parameters[layers[i].biases()]);
        }
    }
}

const Matrix& Network::forward(const GcnModel& model, Dropout dropout) {
    compute_logits(model, dropout);
    for (Index vertex = 0; vertex < projection_.size(); ++vertex) apply_softmax(outputs_.back().row(vertex));
    return outputs_.back();
}

double Network::loss_and_gradient(const GcnModel& model, const Targets& targets, Dropout dropout, double weight_decay,
                                  std::vector<double>& gradient) {
    compute_logits(model, dropout);
    // From here on `spread_` has the gradient at a layer's output.
    const double share = 1 / static_cast<double>(targets.sizes[kTraining]);
    double loss = 0;
    for (Index vertex = 0; vertex < projection_.size(); ++vertex) {
        std::ranges::fill(spread_.row(vertex), 0);
        if (targets.parts[vertex] != kTraining) continue;
        const std::span<double> row = outputs_.back().row(vertex);
        const double right_logit = row[targets.numbers[vertex]];
        loss += share * (apply_softmax(row) - right_logit);
        row[targets.numbers[vertex]] -= 1;
        add_multiple(spread_.row(vertex), share, row.data());
    }

    const std::vector<GcnModel::Layer> layers = model.layers();
    gradient.assign(model.parameters.size() + 1, 0);
    for (size_t i = layers.size(); i-- > 0;) {
        for (Index vertex = 0; vertex < projection_.size(); ++vertex) {
            add_multiple({&gradient[layers[i].biases()], layers[i].outputs}, 1, spread_.row(vertex).data());
        }
        convolve(convolved_gradient_);
        if (i == 0) break;
        multiply_first_transposed(outputs_[i - 1].view(), convolved_gradient_.view(), &gradient[layers[i].start]);
        spread_.reshape(projection_.columns(), layers[i].inputs);
        multiply_second_transposed(convolved_gradient_.view(), weights_of(model, layers[i]), spread_.data());
        // An input is positive just where both the ReLU and the dropout let it pass.
        const double factor = 1 / (1 - dropout.share);
        const double* inputs = outputs_[i - 1].data();
        for (size_t at = 0; at < projection_.size() * layers[i].inputs; ++at) {
            spread_.data()[at] *= inputs[at] > 0 ? factor : 0;
        }
    }
    add_feature_gradient(feature_values(dropout), convolved_gradient_.view(), gradient.data());

    // The loss travels behind the gradient.
    gradient.back() = loss;
    projection_.communicator().allreduce(std::span(gradient), collectives::Op::sum);
    loss = gradient.back();
    gradient.pop_back();
    for (size_t at = 0; at < layers.front().biases(); ++at) {
        loss += weight_decay / 2 * model.parameters[at] * model.parameters[at];
        gradient[at] += weight_decay * model.parameters[at];
    }
    return loss;
}

}  // namespace gdi::analytics
