// The network's mathematics and its file. tests/cpp and tests/tools read features and classes from properties.
#include <cmath>
#include <numeric>

#include "analytics/gcn/model_file.hpp"
#include "analytics/gcn/network.hpp"
#include "analytics/gcn/training.hpp"
#include "analytics/projection/id_order.hpp"
#include "analytics/stored.hpp"

namespace gdi::testing {
namespace {

using analytics::FeatureFormat;
using analytics::GcnModel;
using Table = std::vector<std::vector<double>>;

constexpr size_t kGcnFeatures = 4;

// About half are 0.
std::vector<double> features_of(uint64_t ordinal) {
    Random random(ordinal);
    std::vector<double> row(kGcnFeatures);
    for (double& value : row) value = random.below(2) == 0 ? 0 : 2 * random.fraction() - 0.5;
    return row;
}

analytics::Examples examples_on(const Projection& projection, FeatureFormat format) {
    analytics::Examples examples{{{format, false, kGcnFeatures}, {}, {0}, {}}, {{true, {"0", "1", "2"}}, {}, {}, {}}};
    for (const uint64_t ordinal : projection.id_order().ordinals()) {
        const std::vector<double> row = features_of(ordinal);
        for (uint32_t feature = 0; feature < row.size(); ++feature) {
            if (format == FeatureFormat::indices && row[feature] == 0) continue;
            examples.features.values.push_back(row[feature]);
            examples.features.indices.push_back(feature);
        }
        examples.features.starts.push_back(examples.features.values.size());
        examples.targets.numbers.push_back(static_cast<uint32_t>(ordinal % 3));
        examples.targets.parts.push_back(ordinal % 2 == 0 ? analytics::kTraining : analytics::kTest);
    }
    examples.targets.sizes = {(projection.total_vertices() + 1) / 2, 0, projection.total_vertices() / 2};
    return examples;
}

GcnModel random_network(FeatureFormat format, uint64_t layers, uint64_t hidden_units) {
    GcnModel model{{format, false, kGcnFeatures}, {true, {"0", "1", "2"}}, layers, hidden_units, {}};
    model.parameters.resize(model.layers().back().end());
    Random random(layers);
    for (double& parameter : model.parameters) parameter = 2 * random.fraction() - 0.8;
    return model;
}

// With the whole adjacency matrix, as the paper writes it.
Table serial_probabilities(const Model& graph, const GcnModel& model) {
    const size_t size = graph.vertices.size();
    Table adjacency(size, std::vector<double>(size));
    Table rows;
    for (size_t vertex = 0; vertex < size; ++vertex) {
        adjacency[vertex][vertex] = 1;
        rows.push_back(features_of(vertex));
    }
    for (const Model::Edge& edge : graph.edges) {
        ++adjacency[edge.from][edge.to];
        ++adjacency[edge.to][edge.from];
    }
    const auto total = [](const std::vector<double>& row) { return std::accumulate(row.begin(), row.end(), 0.0); };
    for (const GcnModel::Layer& layer : model.layers()) {
        Table next(size, {&model.parameters[layer.biases()], &model.parameters[layer.biases()] + layer.outputs});
        for (size_t to = 0; to < size; ++to) {
            for (size_t from = 0; from < size; ++from) {
                if (adjacency[to][from] == 0) continue;
                const double share = adjacency[to][from] / std::sqrt(total(adjacency[to]) * total(adjacency[from]));
                for (size_t at = 0; at < layer.inputs * layer.outputs; ++at) {
                    const double input = rows[from][at / layer.outputs];
                    next[to][at % layer.outputs] +=
                        share * (layer.start == 0 ? input : std::max(input, 0.0)) * model.parameters[layer.start + at];
                }
            }
        }
        rows = next;
    }
    for (std::vector<double>& row : rows) {
        for (double& value : row) value = std::exp(value);
        const double sum = total(row);
        for (double& value : row) value /= sum;
    }
    return rows;
}

TEST(Gcn, ForwardPassAgreesWithTheVerifier) {
    for (const Model& graph : {Model::random(21, 30, 90, 0.5), Model::of(1, {{0, 0}})}) {
        with_stored([&](const Stored& stored) {
            stored.load(graph);
            const auto projection = stored.project();
            for (const auto& [format, layers] :
                 {std::pair(FeatureFormat::dense, 2), {FeatureFormat::indices, 2}, {FeatureFormat::indices, 1}}) {
                // 31 units take every width of the summing loop.
                const GcnModel model = random_network(format, layers, 31);
                const Table expected = serial_probabilities(graph, model);
                const analytics::Examples examples = examples_on(*projection, format);
                analytics::Network network(*projection, examples.features);
                const analytics::Matrix& rows = network.forward(model);
                for (Index vertex = 0; vertex < projection->size(); ++vertex) {
                    EXPECT_THAT(std::vector(rows.row(vertex).begin(), rows.row(vertex).end()),
                                ::testing::Pointwise(::testing::DoubleNear(1e-12),
                                                     expected[projection->id_order().ordinals()[vertex]]));
                }
            }
        });
    }
}

// Central differences of the loss, one parameter at a time.
template <class Loss>
std::vector<double> numerical_gradient(GcnModel model, Loss loss_of) {
    constexpr double kStep = 1e-6;
    std::vector<double> gradient;
    for (double& parameter : model.parameters) {
        const double middle = std::exchange(parameter, parameter + kStep);
        const double above = loss_of(model);
        parameter = middle - kStep;
        gradient.push_back((above - loss_of(model)) / (2 * kStep));
        parameter = middle;
    }
    return gradient;
}

bool gradients_agree(const std::vector<double>& computed, const std::vector<double>& numerical) {
    return std::ranges::equal(computed, numerical, [](double a, double b) { return std::abs(a - b) < 1e-7; });
}

void check_gradient(FeatureFormat format, uint64_t layers) {
    with_stored([&](const Stored& stored) {
        stored.load(Model::random(22, 24, 60, 0.5));
        const auto projection = stored.project();
        const analytics::Examples examples = examples_on(*projection, format);
        const GcnModel model = random_network(format, layers, 2);
        analytics::Network network(*projection, examples.features);
        const auto gradient_with = [&](analytics::Dropout dropout, double weight_decay) {
            std::vector<double> gradient;
            network.loss_and_gradient(model, examples.targets, dropout, weight_decay, gradient);
            return gradient;
        };
        const std::vector<double> numerical = numerical_gradient(model, [&](const GcnModel& moved) {
            std::vector<double> unused;
            return network.loss_and_gradient(moved, examples.targets, {0.25, 7}, 0.01, unused);
        });
        std::vector<double> gradient = gradient_with({0.25, 7}, 0.01);
        EXPECT_TRUE(gradients_agree(gradient, numerical))
            << ::testing::PrintToString(gradient) << ::testing::PrintToString(numerical);
        // Dead units would make that easy.
        EXPECT_THAT(numerical, ::testing::Each(::testing::Not(::testing::DoubleNear(0, 1e-5))));

        // The check fails for other inputs left out, for a forgotten decay, and for one part in a thousand.
        EXPECT_FALSE(gradients_agree(gradient_with({0.25, 8}, 0.01), numerical));
        EXPECT_FALSE(gradients_agree(gradient_with({0.25, 7}, 0), numerical));
        gradient.back() *= 1.001;
        EXPECT_FALSE(gradients_agree(gradient, numerical));
    });
}

TEST(Gcn, GradientPassesANumericalCheckWithDenseFeatures) {
    check_gradient(FeatureFormat::dense, 3);
}

TEST(Gcn, GradientPassesANumericalCheckWithIndices) {
    check_gradient(FeatureFormat::indices, 2);
}

// The biases that Adam corrects for cancel, so its first step is the learning rate.
TEST(Gcn, AdamsFirstStepHasTheSizeOfTheLearningRate) {
    with_stored([](const Stored& stored) {
        stored.load(Model::random(23, 10, 20, 0.5));
        const auto projection = stored.project();
        GcnModel model;
        double loss = 0;
        must(train_gcn(*projection, examples_on(*projection, FeatureFormat::dense),
                       {.epochs = 1, .learning_rate = 0.25}, model, loss));
        for (size_t at = model.layers().back().biases(); at < model.parameters.size(); ++at) {
            EXPECT_NEAR(std::abs(model.parameters[at]), 0.25, 1e-4);
        }
    });
}

TEST(GcnFile, ComesBackWholeOrIsRefused) {
    GcnModel model = random_network(FeatureFormat::indices, 2, 2);
    model.classes = {false, {"a", std::string("b\0c", 3), "d"}};
    Buffer bytes = encode_model(model);
    GcnModel read;
    must(decode_model(bytes, read));
    EXPECT_EQ(read, model);

    for (size_t at = 0; at < bytes.size(); ++at) {
        EXPECT_EQ(decode_model(Bytes(bytes).first(at), read).code(), GDI_ERROR_FILE_FORMAT) << at;
        bytes[at] ^= std::byte{2};
        EXPECT_EQ(decode_model(bytes, read).code(), GDI_ERROR_FILE_FORMAT) << at;
        bytes[at] ^= std::byte{2};
    }
    bytes[8] = std::byte{2};
    EXPECT_EQ(decode_model(bytes, read).message(), "it has the format version 2, and this release reads 1");
    model.parameters.pop_back();
    EXPECT_EQ(decode_model(encode_model(model), read).message(), "it is damaged: its parts do not fit together");
}

}  // namespace
}  // namespace gdi::testing
