// The process in which one rank studies one provider. See isolation.hpp.
#pragma once

#include "base/status.hpp"

namespace gdi::study {

bool is_worker();
// Whatever goes wrong with the provider is told to the rank above, and is no error here.
Status run_worker();

}  // namespace gdi::study
