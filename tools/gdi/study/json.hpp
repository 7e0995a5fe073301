// Results as JSON, and back. Only json.cpp sees the library, which is slow to compile.
#pragma once

#include "base/status.hpp"
#include "study/record.hpp"

namespace gdi::study {

// It rises when a key goes or changes its meaning. A reader overlooks keys that it does not know.
inline constexpr uint64_t kStudyVersion = 1;

// Each ends with a newline. Bytes that are not UTF-8 become U+FFFD.
std::string to_json(const Measurements& measurements);
std::string to_json(const ProviderResult& result);
std::string to_json(const Hardware& hardware);
std::string to_json(const Study& study);

// A message goes on from the name of the file, as in "is damaged: ...".
Status from_json(std::string_view text, ProviderResult& result);
Status from_json(std::string_view text, Hardware& hardware);
Status from_json(std::string_view text, Study& study);

}  // namespace gdi::study
