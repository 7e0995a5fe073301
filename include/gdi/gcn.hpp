// Graph convolutional networks, which put each vertex of a projection into a class.
#pragma once

#include "database.hpp"
#include "projection.hpp"

namespace gdi::inline v1 {

enum class FeatureFormat {
    automatic = GDIX_FEATURES_AUTO,
    dense = GDIX_FEATURES_DENSE,
    indices = GDIX_FEATURES_INDICES
};

// GDIX_GCNParams explains these.
struct GcnOptions {
    PropertyType features;
    PropertyType classes;
    std::optional<PropertyType> split = {};
    FeatureFormat feature_format = FeatureFormat::automatic;
    bool normalize = false;
    uint64_t layers = 2;
    uint64_t hidden_units = 16;
    uint64_t epochs = 200;
    uint64_t seed = 1;
    double learning_rate = 0.01;
    double dropout = 0.5;
    double weight_decay = 5e-4;
};

// The shares of right predictions. NaN where no vertex has a class.
struct Accuracies {
    double train;
    double validation;
    double test;
};

// A trained network. All but the first three members are collective, and a transaction must be a collective one.
class Gcn {
public:
    GDIX_GCN handle() const { return handle_.get(); }
    size_t feature_count() const {
        size_t count = 0;
        check(GDIX_GetSizeOfGCN(&count, nullptr, handle()));
        return count;
    }
    // The name of each, by number.
    std::vector<std::string> classes() const {
        std::vector<std::string> names(class_count());
        for (size_t number = 0; number < names.size(); ++number) {
            size_t length = 0;
            check(GDIX_GetClassOfGCN(nullptr, 0, &length, number, handle()));
            names[number].resize(length + 1);
            check(GDIX_GetClassOfGCN(names[number].data(), length + 1, &length, number, handle()));
            names[number].resize(length);
        }
        return names;
    }

    static Gcn train(const Transaction& transaction, const Projection& graph, const GcnOptions& options) {
        const GDIX_GCNParams params{options.features.handle(),
                                    options.classes.handle(),
                                    handle_of(options.split),
                                    static_cast<int64_t>(options.feature_format),
                                    options.normalize ? 1 : 0,
                                    options.layers,
                                    options.hidden_units,
                                    options.epochs,
                                    options.seed,
                                    options.learning_rate,
                                    options.dropout,
                                    options.weight_decay};
        GDIX_GCN made = GDIX_GCN_NULL;
        check(GDIX_TrainGCN(&params, sizeof params, graph.handle(), transaction.handle(), &made));
        return Gcn(made);
    }
    static Gcn load(const Database& database, const std::string& path) {
        GDIX_GCN made = GDIX_GCN_NULL;
        check(GDIX_LoadGCN(detail::c_string(path), database.handle(), &made));
        return Gcn(made);
    }
    void save(const std::string& path) const { check(GDIX_SaveGCN(detail::c_string(path), handle())); }

    // For each of this rank's vertices: the number of its likeliest class, or a row with the probability of each.
    std::vector<uint32_t> predict(const Transaction& transaction, const Projection& graph,
                                  PropertyType features) const {
        return predict(transaction, graph, features, nullptr);
    }
    std::vector<double> probabilities(const Transaction& transaction, const Projection& graph,
                                      PropertyType features) const {
        std::vector<double> rows(graph.size() * class_count());
        predict(transaction, graph, features, rows.data());
        return rows;
    }

    Accuracies score(const Transaction& transaction, const Projection& graph, const std::vector<uint32_t>& predicted,
                     PropertyType right_classes, const std::optional<PropertyType>& split = {}) const {
        std::array<double, 3> shares{};
        check(GDIX_ScoreClasses(shares.data(), detail::if_fitting(predicted, graph.size()), right_classes.handle(),
                                handle_of(split), handle(), graph.handle(), transaction.handle()));
        return {shares[0], shares[1], shares[2]};
    }

    // Stores the classes' values in a property of std::string or int64_t, as Projection::set() does.
    void set(const Projection& graph, PropertyType property, const std::vector<uint32_t>& predicted) const {
        check(GDIX_SetClassesOfProjection(detail::if_fitting(predicted, graph.size()), property.handle(), handle(),
                                          graph.handle()));
    }

private:
    explicit Gcn(GDIX_GCN made) : handle_(made) {}

    static GDI_PropertyType handle_of(const std::optional<PropertyType>& type) {
        return type ? type->handle() : GDI_PROPERTY_TYPE_NULL;
    }
    size_t class_count() const {
        size_t count = 0;
        check(GDIX_GetSizeOfGCN(nullptr, &count, handle()));
        return count;
    }
    std::vector<uint32_t> predict(const Transaction& transaction, const Projection& graph, PropertyType features,
                                  double* rows) const {
        std::vector<uint32_t> predicted(graph.size());
        check(GDIX_PredictClasses(predicted.data(), rows, features.handle(), handle(), graph.handle(),
                                  transaction.handle()));
        return predicted;
    }

    detail::Owned<GDIX_GCN, GDIX_FreeGCN> handle_;
};

}  // namespace gdi::inline v1
