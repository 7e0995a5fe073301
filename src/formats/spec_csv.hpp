// Reads the CSV dialect of the GDI specification's bulk loaders (chapter 14), each rank its own byte range: one row a
// line, backslash escapes instead of quotes, and a second delimiter between the elements of a value.
//
// The caller converts the fields, with decode_base64() for IDs and bytes, and passes what
// it cannot convert to reject(), so that finish() reports the file's first bad line of either kind.
#pragma once

#include <memory>
#include <span>
#include <string>
#include <string_view>

#include "base/status.hpp"
#include "formats/base64.hpp"
#include "formats/summary.hpp"
#include "formats/team.hpp"

namespace gdi::formats {

struct SpecCsvOptions {
    char field_delimiter = ',';
    char element_delimiter = ';';
    // Whether the first line is to be left out.
    bool header = false;
    // Of every row, the IDs included.
    size_t columns = 1;
};

// Valid UTF-8 with the escapes resolved.
struct SpecField {
    // The whole field, in which element delimiters are ordinary characters: for IDs, GDI_CHAR and GDI_BYTE.
    std::string_view text;
    // The field cut at element delimiters that are not escaped. An empty field has none.
    std::span<const std::string_view> elements;
};

struct SpecRow {
    std::span<const SpecField> fields;
    Position position{};
};

// GDI_ERROR_DELIMITER unless the two differ and the specification allows both.
Status check_spec_delimiters(char field_delimiter, char element_delimiter);

class SpecCsvReader {
public:
    SpecCsvReader();
    SpecCsvReader(SpecCsvReader&&) noexcept;
    SpecCsvReader& operator=(SpecCsvReader&&) noexcept;
    ~SpecCsvReader();

    // Collective, with the same result everywhere. As the specification asks, a file that cannot be opened gives
    // GDI_ERROR_NO_SUCH_FILE whatever the cause; the message tells them apart.
    Status open(const std::string& path, const SpecCsvOptions& options, const Team& team);

    // Local. This rank's next rows, valid until the next call; empty at the end of its part or after a bad row.
    std::span<const SpecRow> next();
    // Local. Ends this rank's part with GDI_ERROR_FILE_FORMAT at one of its rows.
    void reject(Position position, std::string cause);

    // Collective, with the same result everywhere: the error of the file's first bad line, if there is one.
    Status finish();
    // After finish().
    const Summary& summary() const;

private:
    class State;
    std::unique_ptr<State> state_;
};

}  // namespace gdi::formats
