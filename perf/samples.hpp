// What every benchmark here prints, for people and for perf/compare: lines of "NAME: VALUE VALUE ...".
#pragma once

#include <cstdio>
#include <string>
#include <vector>

namespace perf {

inline void print_samples(const std::string& name, const std::vector<double>& values) {
    std::printf("%s:", name.c_str());
    for (const double value : values) std::printf(" %.10g", value);
    std::putchar('\n');
}

}  // namespace perf
