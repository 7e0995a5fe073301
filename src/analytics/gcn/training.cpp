#include "analytics/gcn/training.hpp"

#include <cmath>

#include "analytics/gcn/network.hpp"
#include "analytics/gcn/vertex_values.hpp"
#include "base/hash.hpp"

namespace gdi::analytics {
namespace {

// Kingma and Ba, "Adam: a method for stochastic optimization", ICLR 2015.
class Adam {
public:
    Adam(size_t size, double learning_rate) : learning_rate_(learning_rate), means_(size), squares_(size) {}

    void step(std::span<double> parameters, std::span<const double> gradient) {
        mean_bias_ *= kMeanDecay;
        square_bias_ *= kSquareDecay;
        for (size_t i = 0; i < parameters.size(); ++i) {
            means_[i] = kMeanDecay * means_[i] + (1 - kMeanDecay) * gradient[i];
            squares_[i] = kSquareDecay * squares_[i] + (1 - kSquareDecay) * gradient[i] * gradient[i];
            const double mean = means_[i] / (1 - mean_bias_);
            parameters[i] -= learning_rate_ * mean / (std::sqrt(squares_[i] / (1 - square_bias_)) + kEpsilon);
        }
    }

private:
    static constexpr double kMeanDecay = 0.9;
    static constexpr double kSquareDecay = 0.999;
    static constexpr double kEpsilon = 1e-8;

    double learning_rate_;
    double mean_bias_ = 1;
    double square_bias_ = 1;
    std::vector<double> means_;
    std::vector<double> squares_;
};

// Glorot and Bengio's uniform weights, and biases of zero.
Status start_model(const Examples& examples, const GcnOptions& options, Random& random, GcnModel& model) {
    model = {examples.features.shape, examples.targets.classes, options.layers, options.hidden_units, {}};
    const std::vector<GcnModel::Layer> layers = model.layers();
    if (layers.back().end() > kMostParameters) {
        return error(GDI_ERROR_COUNT, "{} features, {} hidden units and {} classes need {} parameters; the limit is {}",
                     model.features.count, model.hidden_units, model.classes.names.size(), layers.back().end(),
                     kMostParameters);
    }
    model.parameters.resize(layers.back().end());
    for (const GcnModel::Layer& layer : layers) {
        const double bound = std::sqrt(6 / static_cast<double>(layer.inputs + layer.outputs));
        for (size_t at = layer.start; at < layer.biases(); ++at) {
            model.parameters[at] = bound * (2 * random.fraction() - 1);
        }
    }
    return {};
}

bool all_finite(std::span<const double> values) {
    return std::ranges::all_of(values, [](double value) { return std::isfinite(value); });
}

}  // namespace

Status GcnOptions::check() const {
    const auto require = [](bool fine, std::string_view what, auto value, std::string_view rule) {
        return fine ? Status() : error(GDI_ERROR_RANGE, "the {} is {}; it must be {}", what, value, rule);
    };
    GDI_TRY(require(layers >= 1 && layers <= kMostLayers, "number of layers", layers,
                    fmt::format("from 1 to {}", kMostLayers)));
    GDI_TRY(require(hidden_units >= 1 && hidden_units <= kMostHiddenUnits, "number of hidden units", hidden_units,
                    fmt::format("from 1 to {}", kMostHiddenUnits)));
    GDI_TRY(require(epochs >= 1, "number of epochs", epochs, "at least 1"));
    GDI_TRY(require(learning_rate > 0 && std::isfinite(learning_rate), "learning rate", learning_rate,
                    "finite and above 0"));
    GDI_TRY(require(dropout >= 0 && dropout < 1, "dropout", dropout, "at least 0 and below 1"));
    return require(weight_decay >= 0 && std::isfinite(weight_decay), "weight decay", weight_decay,
                   "finite and not negative");
}

Status read_examples(const Projection& projection, const PropertyType& features, FeatureShape shape,
                     const PropertyType& classes, const PropertyType* split, Examples& examples) {
    GDI_TRY(read_targets(projection, classes, split, examples.targets));
    if (examples.targets.sizes[kTraining] > 0) return read_features(projection, features, shape, examples.features);
    return error(GDI_ERROR_NO_PROPERTY, "there is nothing to train on: no vertex has {} in the property {}",
                 split != nullptr ? R"("train")" : "a class", printable(split != nullptr ? split->name : classes.name));
}

Status train_gcn(const Projection& projection, const Examples& examples, const GcnOptions& options, GcnModel& model,
                 double& loss) {
    GDI_TRY(options.check());
    Random random(options.seed);
    GDI_TRY(start_model(examples, options, random, model));

    Network network(projection, examples.features);
    Adam adam(model.parameters.size(), options.learning_rate);
    std::vector<double> gradient;
    for (uint64_t epoch = 0; epoch < options.epochs; ++epoch) {
        const Dropout dropout{options.dropout, random.next()};
        loss = network.loss_and_gradient(model, examples.targets, dropout, options.weight_decay, gradient);
        adam.step(model.parameters, gradient);
        if (!std::isfinite(loss) || !all_finite(model.parameters)) {
            return error(GDI_ERROR_RANGE,
                         "the training overflowed in epoch {}; lower the learning rate, or normalize the features",
                         epoch + 1);
        }
    }
    return {};
}

Status predict_classes(const Projection& projection, const Features& features, const GcnModel& model,
                       std::span<uint32_t> predicted, std::span<double> probabilities) {
    Network network(projection, features);
    const Matrix& rows = network.forward(model);
    return check_vertices(projection, [&](Index vertex) {
        const std::span<const double> row = rows.row(vertex);
        predicted[vertex] = static_cast<uint32_t>(std::ranges::max_element(row) - row.begin());
        if (!probabilities.empty()) std::ranges::copy(row, &probabilities[vertex * row.size()]);
        return all_finite(row) ? Status()
                               : error(GDI_ERROR_RANGE, "is near features so large that the model overflows");
    });
}

}  // namespace gdi::analytics
