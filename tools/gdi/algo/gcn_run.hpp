// `gdi algo gcn`: its flags, and the steps that it has in place of a kernel.
#pragma once

#include "algo/algorithms.hpp"
#include "algo/output_file.hpp"
#include "analytics/gcn/training.hpp"
#include "flags.hpp"

namespace gdi::command {

class GcnRun {
public:
    void declare(Flags& flags);
    // One of its flags that was given, or nothing.
    std::string_view given_flag() const;
    Status check();

    // On rank 0, before the work. The model must overwrite neither the graph nor the output, nor the output it.
    Status open_files(const std::vector<std::string>& graph_files, const OutputFile& output);

    // The rest are collective, with the same result everywhere, and come in this order.
    Status load_model(collectives::Communicator& communicator);
    // Inside a collective transaction. `written` is the property that is to get the predictions.
    Status read(const analytics::Projection& projection, const std::optional<std::string>& written);
    Status compute(const analytics::Projection& projection);
    void summarise(const analytics::Projection& projection, size_t top, AlgorithmResult& result) const;
    Status save_model(collectives::Communicator& communicator);

private:
    std::string_view given_training_flag() const;
    Status find_properties(const Catalog& catalog);

    std::optional<std::string> features_name_;
    std::optional<std::string> class_name_;
    std::optional<std::string> split_name_;
    std::optional<std::string> format_;
    bool normalise_ = false;
    std::optional<uint64_t> layers_;
    std::optional<uint64_t> hidden_units_;
    std::optional<uint64_t> epochs_;
    std::optional<uint64_t> seed_;
    std::optional<double> learning_rate_;
    std::optional<double> dropout_;
    std::optional<double> weight_decay_;
    std::optional<std::string> model_path_;
    std::optional<std::string> save_path_;

    analytics::GcnOptions options_;
    OutputFile saved_;
    const PropertyType* features_ = nullptr;
    const PropertyType* classes_ = nullptr;
    const PropertyType* split_ = nullptr;
    analytics::Examples examples_;
    analytics::GcnModel model_;
    double loss_ = 0;
    analytics::Array<uint32_t> predicted_;
};

}  // namespace gdi::command
