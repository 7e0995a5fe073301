// Gives columns of one name one property, whatever files they are in.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "formats/column.hpp"
#include "formats/names.hpp"

namespace gdi::formats {

class PropertyTable {
public:
    // Sets the column's property number. `types` are those that would hold the column.
    void claim(Column& column, TypeSet types);
    // Asks for this type, if some column has the name and fits it.
    void prefer(const Property& property);
    // Each gets a declared type if one holds all its columns, and otherwise the narrowest that does.
    std::vector<Property> settle() const;

private:
    struct Claims {
        TypeSet possible = kAnyType;
        TypeSet declared = 0;
        bool list = false;
        bool multiple = false;
    };

    Names names_;
    std::vector<Claims> claims_;
};

}  // namespace gdi::formats
