// BI query 2 for `gdi algo` and `gdi bench olap`: its flags, and the way from an opened graph to the C interface.
#pragma once

#include "formats/row.hpp"
#include "graph_input.hpp"
#include "queries/bi2.hpp"

namespace gdi::command {

// Collective, with the same result everywhere. Opens the graph, calls `work` with it in both guises, and closes it.
Status with_public_database(GraphInput& graph, collectives::Communicator& communicator,
                            const std::function<Status(Database&, GDI_Database)>& work);

class Bi2Run {
public:
    void declare(Flags& flags);
    // One of its flags that was given, or nothing.
    std::string_view given_flag() const { return date_ ? "--date" : tag_class_ ? "--tag-class" : ""; }
    Status check();

    // Whether the graph has the schema of the generator, for which both flags have defaults.
    static bool is_generated(const Catalog& catalog);
    // Collective, with the same result everywhere and no transaction open.
    Status run(Database& database, GDI_Database handle, queries::Bi2Result& result) const;
    // Of a generated graph, if there is no flag.
    std::string date() const { return date_.value_or("2010-01-01"); }
    std::string tag_class() const { return tag_class_.value_or(bulk::generated_label(0)); }

private:
    std::optional<std::string> date_;
    std::optional<std::string> tag_class_;
    formats::Date start_;
};

// With a header, and a bar between the cells.
std::string bi2_table(std::span<const queries::Bi2Row> rows, bool for_spreadsheets);

}  // namespace gdi::command
