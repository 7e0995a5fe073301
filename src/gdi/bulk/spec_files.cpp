#include "gdi/bulk/spec_files.hpp"

#include <algorithm>

#include "formats/spec_csv.hpp"
#include "gdi/bulk/bad_rows.hpp"
#include "gdi/bulk/file_source.hpp"
#include "gdi/datatypes/text.hpp"

namespace gdi::bulk {
namespace {

// The parts of one line. The records start with the file's labels.
struct SpecLine {
    Position position = 0;
    std::array<Buffer, 2> ids;
    Buffer records;
    size_t labels_size = 0;

    Bytes labels() const { return Bytes(records).first(labels_size); }
    Bytes properties() const { return Bytes(records).subspan(labels_size); }
};

template <class Row>
class SpecSource final : public FileSource<Row, formats::SpecCsvReader> {
public:
    static constexpr size_t kIds = std::is_same_v<Row, EdgeRow> ? 2 : 1;
    using MakeRow = std::function<Row(const SpecLine&)>;

    SpecSource(formats::SpecCsvReader& reader, Report& report, const SpecFile& file, MakeRow make_row)
        : FileSource<Row, formats::SpecCsvReader>(reader, report), file_(file), make_row_(std::move(make_row)) {
        for (const LabelId label : file.labels) {
            if (label != LabelId::none && !Records(line_.records).find(label)) append_record(line_.records, label);
        }
        line_.labels_size = line_.records.size();
    }

    bool feed(Sink<Row>& sink) override {
        const auto rows = this->reader_.next();
        for (const formats::SpecRow& row : rows) {
            if (const Status status = parse(row); !status.ok()) {
                this->reader_.reject(row.position, std::string(status.message()));
                return false;
            }
            sink.add(make_row_(line_));
        }
        return !rows.empty();
    }

    // Collective. Counts the values that were left out of their rows among what was skipped.
    Status report_left_out(collectives::Communicator& communicator) {
        return left_out_.conclude(communicator, *this, this->report_);
    }

private:
    Status parse(const formats::SpecRow& row) {
        line_.position = static_cast<Position>(row.position);
        line_.records.resize(line_.labels_size);
        for (size_t column = 0; column < row.fields.size(); ++column) {
            const formats::SpecField& field = row.fields[column];
            const Status status =
                column < kIds ? parse_id(field.text, line_.ids[column]) : add_value(*file_.types[column - kIds], field);
            if (!status.ok()) return error(status.code(), "column {}: {}", column + 1, status.message());
        }
        return {};
    }

    static Status parse_id(std::string_view text, Buffer& id) {
        id.clear();
        return text.empty() ? Status() : parse_value(GDI_BYTE, text, id);
    }

    Status add_value(const PropertyType& type, const formats::SpecField& field) {
        if (field.text.empty()) return {};
        value_.clear();
        const bool is_whole = type.datatype == GDI_CHAR || type.datatype == GDI_BYTE;
        for (const std::string_view element : is_whole ? std::span(&field.text, 1) : field.elements) {
            GDI_TRY(parse_value(type.datatype, element, value_));
        }
        const size_t elements = value_.size() / type.element_size;
        const Records earlier(line_.records);
        if (!type.admits(elements)) {
            left_out_.add(line_.position, [&] { return type.wrong_count(elements); });
        } else if (!type.multiple && earlier.find(type.id)) {
            left_out_.add(line_.position, [&] {
                return error(GDI_ERROR_PROPERTY_TYPE_EXISTS, "a second value of the type {}", printable(type.name));
            });
        } else if (!earlier.find(type.id, value_)) {
            append_record(line_.records, type.id, value_);
        }
        return {};
    }

    const SpecFile& file_;
    MakeRow make_row_;
    SpecLine line_;
    Buffer value_;
    BadRows left_out_{true};
};

Status check_types(const SpecFile& file, bool may_have_id) {
    for (const PropertyType* type : file.types) {
        if (is_degree(type->id)) {
            return error(GDI_ERROR_READ_ONLY_PROPERTY_TYPE, "{} follows from the edges and cannot be set", type->name);
        }
        if (type->id == PropertyId::id && !may_have_id) {
            return error(GDI_ERROR_PROPERTY_TYPE, "a vertex's ID is in the first column, and can be in no other");
        }
    }
    return {};
}

Status warning_for(const Report& report) {
    if (report.skipped != 0) {
        return error(GDI_WARNING_NOT_ALL_DATA_LOADED, "{} rows or values were left out, such as {}", report.skipped,
                     report.skipped_rows.front());
    }
    if (report.shared_ids == 0) return {};
    return error(GDI_WARNING_NON_UNIQUE_ID, "{} vertices without a label have the ID of another", report.shared_ids);
}

template <class Row>
Status load_spec_file(Database& database, std::string_view call, const SpecFile& file,
                      const typename SpecSource<Row>::MakeRow& make_row) {
    GDI_TRY(check_types(file, std::is_same_v<Row, EdgeRow>));
    Options options;
    options.allow_unlabelled_duplicates = true;
    options.skip_bad_rows = !std::is_same_v<Row, VertexRow>;
    Report report;
    const Feed feed = [&](Loader& loader) -> Status {
        formats::SpecCsvReader reader;
        const size_t columns = SpecSource<Row>::kIds + file.types.size();
        GDI_TRY(reader.open(file.path, {file.field_delimiter, file.element_delimiter, file.header, columns},
                            formats::team_of(database.communicator())));
        SpecSource<Row> source(reader, loader.report(), file, make_row);
        GDI_TRY(loader.add(source));
        return source.report_left_out(database.communicator());
    };
    GDI_TRY(load(database, call, options, report, feed));
    return warning_for(report);
}

// The specification lets an edge file give no label where the ID alone tells the vertex.
IdSpace space_of_end(LabelId label) {
    return label == LabelId::none ? IdSpace::any : space_of(label);
}

}  // namespace

Status load_vertex_file(Database& database, const SpecFile& file) {
    return load_spec_file<VertexRow>(database, "GDI_LoadVertexCSVFile", file, [](const SpecLine& line) {
        return VertexRow{line.position, line.ids[0], line.labels(), line.properties(), std::nullopt};
    });
}

Status load_property_file(Database& database, const SpecFile& file, LabelId label) {
    return load_spec_file<PropertyRow>(database, "GDI_LoadVertexPropertiesCSVFile", file, [&](const SpecLine& line) {
        return PropertyRow{line.position, {line.ids[0], space_of(label)}, line.properties()};
    });
}

Status load_edge_file(Database& database, const SpecFile& file, const SpecEdges& edges) {
    return load_spec_file<EdgeRow>(database, "GDI_LoadEdgeCSVFile", file, [&](const SpecLine& line) {
        return EdgeRow{line.position,
                       {line.ids[0], space_of_end(edges.origin_label)},
                       {line.ids[1], space_of_end(edges.target_label)},
                       edges.directed,
                       Bytes(line.records)};
    });
}

}  // namespace gdi::bulk
