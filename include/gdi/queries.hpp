// Business intelligence queries.
#pragma once

#include "database.hpp"

namespace gdi::inline v1 {

struct TagCounts {
    std::string name;
    uint64_t first_count = 0;
    uint64_t second_count = 0;

    bool operator==(const TagCounts&) const = default;
};

// Collective, with no transaction open. See GDIX_BI2.
inline std::vector<TagCounts> bi2(const Database& database, Date date, const std::string& tag_class,
                                  size_t limit = 100) {
    const auto [year, month, day] = date.fields();
    GDI_Date start;
    check(GDI_SetDate(year, month, day, &start));
    const ScopedTransaction transaction = database.begin_collective();
    std::vector<GDIX_TagCounts> rows(limit);
    size_t count = 0;
    check(GDIX_BI2(rows.data(), limit, &count, &start, detail::c_string(tag_class), database.handle(),
                   transaction.handle()));

    std::vector<VertexUid> uids(count);
    for (size_t i = 0; i < count; ++i) uids[i] = rows[i].tag;
    const std::vector<Vertex> tags = transaction.vertices(uids);
    const Property<std::string> name(database.find_property_type("name").value());
    std::vector<TagCounts> named(count);
    for (size_t i = 0; i < count; ++i) {
        named[i] = {tags[i].get(name).value_or(""), rows[i].first_count, rows[i].second_count};
    }
    return named;
}

}  // namespace gdi::inline v1
