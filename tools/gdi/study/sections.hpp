// The parts of the report that show what was measured. Each is empty if there is nothing to show.
#pragma once

#include "study/comparison.hpp"
#include "study/html.hpp"

namespace gdi::study {

using Entries = std::span<const Entry>;

Html conformance_section(Entries entries);
Html latency_section(Entries entries);
Html bandwidth_section(Entries entries);
Html message_rate_section(Entries entries);
Html collectives_section(Entries entries);
Html transactions_section(Entries entries);
Html algorithms_section(Entries entries);

// Its provider and run, in running text.
Html name_of(const Entry& entry);
// The same with its swatch, for a row or a legend.
Html title_of(const Entry& entry);
Html emulation_tag(const Run& run);
// "compare-swap" for the key compare_swap, and "torn reads" for torn_reads.
std::string in_words(std::string_view key);

}  // namespace gdi::study
