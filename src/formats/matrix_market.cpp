#include "formats/matrix_market.hpp"

#include "formats/head_sample.hpp"
#include "formats/numbers.hpp"
#include "formats/text.hpp"

namespace gdi::formats {

Status read_matrix_banner(std::string_view banner, Matrix& matrix) {
    const std::vector<std::string_view> words = words_of(banner);
    const bool graph = words.size() == 5 && words[1] == "matrix" && words[2] == "coordinate" &&
                       is_one_of(words[3], {"pattern", "integer", "real", "double"}) &&
                       is_one_of(words[4], {"general", "symmetric"});
    if (!graph) {
        return error(GDI_ERROR_FILE_FORMAT,
                     "only a coordinate matrix that is pattern, integer or real, and general or symmetric, can be read "
                     "as a graph");
    }
    matrix.has_values = words[3] != "pattern";
    matrix.integers = words[3] == "integer";
    matrix.symmetric = words[4] == "symmetric";
    return {};
}

Status read_matrix_sizes(std::string_view line, Matrix& matrix) {
    const std::vector<std::string_view> words = words_of(line);
    if (words.size() != 3 || !parse_number(words[0], {}, matrix.rows) || !parse_number(words[1], {}, matrix.columns) ||
        !parse_number(words[2], {}, matrix.entries)) {
        return error(GDI_ERROR_FILE_FORMAT,
                     "{} is not the size line of a Matrix Market file: rows, columns and entries", printable(line));
    }
    if (matrix.symmetric && matrix.rows != matrix.columns)
        return error(GDI_ERROR_FILE_FORMAT, "a symmetric matrix must be square");
    return {};
}

}  // namespace gdi::formats
