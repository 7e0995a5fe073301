#pragma once

#include <gtest/gtest.h>

#include "gdi/datatypes/compare.hpp"
#include "gdi/datatypes/convert.hpp"
#include "gdi/datatypes/datatype.hpp"
#include "gdi/datatypes/text.hpp"

namespace gdi {

// Elements are separated by semicolons.
inline Buffer parsed(GDI_Datatype type, std::string_view text) {
    Buffer value;
    while (!text.empty()) {
        const std::string_view element = text.substr(0, text.find(';'));
        const Status status = parse_value(type, element, value);
        EXPECT_TRUE(status.ok()) << status.message();
        text.remove_prefix(std::min(text.size(), element.size() + 1));
    }
    return value;
}

}  // namespace gdi
