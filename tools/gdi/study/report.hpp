// The study as one page, which has no script and loads nothing.
#pragma once

#include "study/record.hpp"

namespace gdi::study {

std::string to_html(const Study& study);

}  // namespace gdi::study
