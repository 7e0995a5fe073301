// The flags that name graph files and say how to read them, for `gdi import` and for a GRAPH that is a file.
#pragma once

#include "flags.hpp"
#include "gdi/bulk/graph_files.hpp"

namespace gdi::command {

class FileFlags {
public:
    // Each is [LABEL=]FILE, where LABEL may be A:B and FILE may be HEADER,PART.
    std::vector<std::string> vertices;
    std::vector<std::string> edges;
    std::string ldbc_folder;
    bool undirected = false;
    bool dedupe = false;

    // All but --edges and --ldbc.
    void declare(Flags& flags);
    Status check();
    // Whether any flag that only a file can use was given.
    bool describe_a_file() const;
    bool skips_bad_rows() const { return options_.skip_bad_rows; }

    // These follow check().
    void add_edge_file(const std::string& path);
    std::vector<std::string> paths() const;
    // Collective, as bulk::load().
    Status load(Database& database, bulk::Report& report, Meter meter) const;

private:
    Status read_options();
    void add_source(formats::Entity entity, std::vector<std::string> paths, std::vector<std::string> labels);
    Status add_sources(formats::Entity entity, std::string_view flag, const std::vector<std::string>& values);

    std::string format_;
    std::string delimiter_;
    std::string list_delimiter_;
    std::string quote_;
    std::string decimal_mark_;
    std::string date_order_;
    std::vector<std::string> types_;
    bool directed_ = false;
    bool header_ = false;
    bool no_header_ = false;
    formats::ReadOptions options_;
    std::vector<formats::Source> sources_;
};

}  // namespace gdi::command
