// The database's own work in a study: the four transaction mixes and two algorithms, on generated graphs.
#pragma once

#include "study/bench.hpp"
#include "study/record.hpp"

namespace gdi::study {

// All are collective, and have the same result on every rank.

// The scale of the largest graph, up to `most`, that fits the memory and can be generated in about `seconds`.
Status choose_scale(collectives::Communicator& communicator, uint64_t most, double seconds, uint64_t& scale);

// Each takes about `seconds` in all, generating its graphs included, or as long as one graph for each result takes.
Status measure_mixes(collectives::Communicator& communicator, uint64_t scale, double seconds,
                     std::vector<MixRate>& mixes, const StepListener& begin_step);
Status measure_algorithms(collectives::Communicator& communicator, uint64_t scale, double seconds,
                          std::vector<AlgorithmTime>& algorithms, const StepListener& begin_step);

}  // namespace gdi::study
