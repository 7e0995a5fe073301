#include "algo/gcn_run.hpp"

#include <filesystem>

#include "algo/catalog_names.hpp"
#include "analytics/gcn/model_file.hpp"
#include "gdi/bulk/edge_list.hpp"

namespace gdi::command {
namespace {

std::string_view first_given(std::initializer_list<std::pair<std::string_view, bool>> flags) {
    const auto* given = std::ranges::find(flags, true, &std::pair<std::string_view, bool>::second);
    return given != flags.end() ? given->first : "";
}

// Without a name from a flag, the first of the usual ones that the graph has, if any.
Status find_property(const Catalog& catalog, const std::optional<std::string>& name,
                     std::initializer_list<std::string_view> usual, const PropertyType*& type) {
    if (name) {
        type = catalog.properties.find(*name);
        return type != nullptr ? Status() : unknown_name(catalog.properties, "property", *name);
    }
    for (const std::string_view candidate : usual) {
        if (type == nullptr) type = catalog.properties.find(candidate);
    }
    return {};
}

Status unnamed_property(const Catalog& catalog, std::string_view what, std::string_view flag) {
    constexpr size_t kMostShown = 8;
    const std::vector<const PropertyType*> types = catalog.properties.all();
    std::string shown;
    for (size_t i = 0; i < std::min(types.size(), kMostShown); ++i) {
        shown += fmt::format("{}{}", i > 0 ? ", " : "", printable(types[i]->name));
    }
    if (types.empty()) shown = "none, so add a table of vertices with --vertices";
    return error(GDI_ERROR_NO_PROPERTY, "name the property that holds the {} with {}; the graph has {}{}", what, flag,
                 shown, types.size() > kMostShown ? " and more" : "");
}

}  // namespace

void GcnRun::declare(Flags& flags) {
    flags.option("--features", "PROPERTY", features_name_,
                 "gcn: each vertex's list of numbers; by default \"features\", or the only other property");
    flags.option("--class", "PROPERTY", class_name_, R"(gcn: each vertex's class; by default "class" or "label")");
    flags.option("--split", "PROPERTY", split_name_,
                 "gcn: says train, val or test; by default \"split\", if there is one");
    flags.option("--feature-format", "KIND", format_, "gcn: what the lists hold; by default guessed")
        .one_of({"dense", "indices"});
    flags.toggle("--normalize", normalise_,
                 "gcn: scale a vertex's dense features so that their magnitudes add up to 1");
    flags.option("--layers", "N", layers_, "gcn: by default 2");
    flags.option("--hidden-units", "N", hidden_units_, "gcn: of each layer but the last; by default 16");
    flags.option("--epochs", "N", epochs_, "gcn: by default 200");
    flags.option("--learning-rate", "R", learning_rate_, "gcn: of Adam; by default 0.01");
    flags.option("--dropout", "P", dropout_, "gcn: the share of inputs that an epoch leaves out; by default 0.5");
    flags.option("--weight-decay", "W", weight_decay_, "gcn: on the first layer; by default 5e-4");
    flags.option("--seed", "N", seed_, "gcn: for the first weights and the dropout; by default 1");
    flags.option("--save-model", "FILE", save_path_, "gcn: keep the trained network");
    flags.option("--model", "FILE", model_path_, "gcn: predict with a saved network, and do not train");
}

std::string_view GcnRun::given_training_flag() const {
    return first_given({{"--feature-format", format_.has_value()},
                        {"--normalize", normalise_},
                        {"--layers", layers_.has_value()},
                        {"--hidden-units", hidden_units_.has_value()},
                        {"--epochs", epochs_.has_value()},
                        {"--learning-rate", learning_rate_.has_value()},
                        {"--dropout", dropout_.has_value()},
                        {"--weight-decay", weight_decay_.has_value()},
                        {"--seed", seed_.has_value()},
                        {"--save-model", save_path_.has_value()}});
}

std::string_view GcnRun::given_flag() const {
    return first_given({{"--features", features_name_.has_value()},
                        {"--class", class_name_.has_value()},
                        {"--split", split_name_.has_value()},
                        {"--model", model_path_.has_value()},
                        {given_training_flag(), true}});
}

Status GcnRun::check() {
    if (model_path_ && !given_training_flag().empty()) {
        return error(kWrongUsage, "{} is for training, which --model leaves out", given_training_flag());
    }
    if (save_path_ == "-") return error(kWrongUsage, "--save-model needs the name of a file");
    options_ = {layers_.value_or(options_.layers),
                hidden_units_.value_or(options_.hidden_units),
                epochs_.value_or(options_.epochs),
                seed_.value_or(options_.seed),
                learning_rate_.value_or(options_.learning_rate),
                dropout_.value_or(options_.dropout),
                weight_decay_.value_or(options_.weight_decay)};
    const Status status = options_.check();
    return status.ok() ? status : error(kWrongUsage, "{}", status.message());
}

Status GcnRun::open_files(const std::vector<std::string>& graph_files, const OutputFile& output) {
    if (save_path_) {
        std::error_code unknown;
        if (std::filesystem::is_other(*save_path_, unknown)) {
            return error(kWrongUsage, "--save-model {} is not a regular file", printable(*save_path_));
        }
        GDI_TRY(saved_.open(*save_path_));
    }
    if (std::ranges::any_of(graph_files, [&](const std::string& path) { return saved_.is_within(path); })) {
        return error(kWrongUsage, "--save-model {} could overwrite the graph; choose another place",
                     printable(*save_path_));
    }
    const std::optional<std::string>& path = model_path_ ? model_path_ : save_path_;
    if (!path || !output.is_same_as(*path)) return {};
    return error(kWrongUsage, "-o would overwrite the model {}; choose another place", printable(*path));
}

Status GcnRun::load_model(collectives::Communicator& communicator) {
    return model_path_ ? analytics::load_model(communicator, *model_path_, model_) : Status();
}

Status GcnRun::find_properties(const Catalog& catalog) {
    GDI_TRY(find_property(catalog, class_name_, {"class", "label"}, classes_));
    GDI_TRY(find_property(catalog, split_name_, {"split"}, split_));
    GDI_TRY(find_property(catalog, features_name_, {"features"}, features_));
    if (classes_ == nullptr && (!model_path_ || split_name_)) return unnamed_property(catalog, "classes", "--class");
    if (features_ != nullptr) return {};

    std::vector<const PropertyType*> others = catalog.properties.all();
    std::erase_if(others, [&](const PropertyType* type) {
        return type == classes_ || type == split_ || type->name == bulk::kWeightName;
    });
    if (others.size() != 1) return unnamed_property(catalog, "features", "--features");
    features_ = others.front();
    return {};
}

Status GcnRun::read(const analytics::Projection& projection, const std::optional<std::string>& written) {
    const Catalog& catalog = projection.database().catalog();
    GDI_TRY(find_properties(catalog));
    const PropertyType* target = written ? catalog.properties.find(trimmed_name(*written)) : nullptr;
    if (target != nullptr && (target == features_ || target == classes_ || target == split_)) {
        return error(kWrongUsage, "--write {} would replace what the network reads; choose another property",
                     printable(*written));
    }
    if (model_path_) {
        if (classes_ != nullptr) {
            const Status status = read_targets(projection, *classes_, split_, examples_.targets);
            if (class_name_ || split_name_) GDI_TRY(status);
            // A property that no flag named must not stand in the way of the predictions.
            if (status.failed()) classes_ = nullptr;
        }
        return read_features(projection, *features_, model_.features, examples_.features);
    }
    analytics::FeatureShape shape{.normalise = normalise_};
    if (format_)
        shape.format = format_ == "dense" ? analytics::FeatureFormat::dense : analytics::FeatureFormat::indices;
    return read_examples(projection, *features_, shape, *classes_, split_, examples_);
}

Status GcnRun::compute(const analytics::Projection& projection) {
    if (!model_path_) GDI_TRY(train_gcn(projection, examples_, options_, model_, loss_));
    predicted_.resize(projection.size());
    return predict_classes(projection, examples_.features, model_, predicted_);
}

void GcnRun::summarise(const analytics::Projection& projection, size_t top, AlgorithmResult& result) const {
    const std::vector<std::string>& names = model_.classes.names;
    result.values = model_.classes.values_of(predicted_);
    result.facts = {{"feature_property", features_->name},
                    {"feature_format", model_.features.format == analytics::FeatureFormat::dense ? "dense" : "indices"},
                    {"features", model_.features.count},
                    {"classes", names.size()}};
    if (!model_path_) result.facts.insert(result.facts.end(), {{"epochs", options_.epochs}, {"loss", loss_}});
    if (classes_ != nullptr) {
        // A saved network has not trained on these vertices, so without a split all are a test of it.
        const bool all_test = model_path_ && split_ == nullptr;
        constexpr std::array kSizeNames{"train_vertices", "val_vertices", "test_vertices"};
        constexpr std::array kShareNames{"train_accuracy", "val_accuracy", "test_accuracy"};
        const auto shares = accuracies(projection, examples_.targets, model_.classes, predicted_);
        for (size_t part = 0; part < (all_test ? 1 : shares.size()); ++part) {
            const size_t shown = all_test ? size_t{analytics::kTest} : part;
            result.facts.push_back({kSizeNames[shown], examples_.targets.sizes[part]});
            if (examples_.targets.sizes[part] > 0) result.facts.push_back({kShareNames[shown], shares[part]});
        }
    }

    std::vector<uint64_t> sizes(names.size());
    for (const uint32_t number : predicted_) ++sizes[number];
    projection.communicator().allreduce(std::span(sizes), collectives::Op::sum);
    for (size_t number = 0; number < names.size(); ++number) {
        result.top.push_back({names[number], static_cast<double>(sizes[number])});
    }
    std::ranges::stable_sort(result.top, std::greater(), &analytics::RankedVertex::value);
    result.top.resize(std::min(top, names.size()));
}

Status GcnRun::save_model(collectives::Communicator& communicator) {
    if (!save_path_) return {};
    GDI_TRY(analytics::save_model(communicator, *save_path_, model_));
    saved_.keep();
    return {};
}

}  // namespace gdi::command
