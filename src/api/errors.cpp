// Chapter 13: error handling.
#include "api/call.hpp"
#include "api/results.hpp"

using namespace gdi;
using namespace gdi::api;

namespace {

struct KnownCode {
    int code;
    std::string_view text;
    int error_class = code;
};

constexpr KnownCode kKnownCodes[] = {
    {GDI_SUCCESS, "no error"},
    {GDI_WARNING_NON_UNIQUE_ID, "several vertices without a label have the same ID"},
    {GDI_WARNING_NOT_ALL_DATA_LOADED, "some of the data was not loaded"},
    {GDI_WARNING_OTHER, "the call succeeded, but something may need attention"},
    {GDI_ERROR_ACCESS, "permission denied"},
    {GDI_ERROR_ARGUMENT, "an argument is invalid"},
    {GDI_ERROR_ASSERT, "the assertion argument is invalid"},
    {GDI_ERROR_BAD_FILE, "the file name is invalid"},
    {GDI_ERROR_BUFFER, "a pointer to a buffer or a result is invalid"},
    {GDI_ERROR_CONSISTENCY, "the operation would make the database inconsistent"},
    {GDI_ERROR_CONSTRAINT, "the constraint is invalid"},
    {GDI_ERROR_CONVERSION, "a value cannot be converted to the other datatype"},
    {GDI_ERROR_COUNT, "a count is invalid"},
    {GDI_ERROR_DATABASE, "the database is invalid"},
    {GDI_ERROR_DATATYPE, "the datatype is invalid"},
    {GDI_ERROR_DATE, "the date is invalid"},
    {GDI_ERROR_DATETIME, "the datetime is invalid"},
    {GDI_ERROR_DECIMAL, "the decimal is invalid"},
    {GDI_ERROR_DELIMITER, "the character cannot be a delimiter"},
    {GDI_ERROR_EDGE, "the edge is invalid"},
    {GDI_ERROR_EDGE_ORIENTATION, "the edge orientation is invalid"},
    {GDI_ERROR_EMPTY_NAME, "the name is empty"},
    {GDI_ERROR_ERROR_CODE, "there is no such error code"},
    {GDI_ERROR_FILE_EXISTS, "the file exists already"},
    {GDI_ERROR_FILE_FORMAT, "the file is not in the expected format"},
    {GDI_ERROR_FILE_IN_USE, "another process is using the file"},
    {GDI_ERROR_INDEX, "the index is invalid"},
    {GDI_ERROR_LABEL, "the label is invalid"},
    {GDI_ERROR_NAME_EXISTS, "the name is taken"},
    {GDI_ERROR_NO_MEMORY, "there is not enough memory"},
    {GDI_ERROR_NO_PROPERTY, "the vertex or edge has no such property"},
    {GDI_ERROR_NO_SPACE, "there is not enough space on the disk"},
    {GDI_ERROR_NO_SUCH_FILE, "the file does not exist"},
    {GDI_ERROR_NON_UNIQUE_ID, "the label already has that ID"},
    {GDI_ERROR_NOT_SAME, "the ranks made different collective calls, or passed different arguments"},
    {GDI_ERROR_OBJECT_MISMATCH, "the objects belong to different databases or transactions"},
    {GDI_ERROR_OP, "the operation is invalid"},
    {GDI_ERROR_OP_DATATYPE_MISMATCH, "the datatype does not have that operation"},
    {GDI_ERROR_PROPERTY_EXISTS, "the vertex or edge already has that value of the property type"},
    {GDI_ERROR_PROPERTY_TYPE, "the property type is invalid"},
    {GDI_ERROR_PROPERTY_TYPE_EXISTS, "the vertex or edge already has its one property of that type"},
    {GDI_ERROR_RANGE, "an argument is out of range"},
    {GDI_ERROR_READ_ONLY_FILE, "the file or its file system is read-only"},
    {GDI_ERROR_READ_ONLY_PROPERTY_TYPE, "only the library changes properties of that type"},
    {GDI_ERROR_READ_ONLY_TRANSACTION, "the transaction can only read"},
    {GDI_ERROR_RESOURCE, "a limit was reached, or a resource is not available"},
    {GDI_ERROR_SIZE, "a size is invalid"},
    {GDI_ERROR_SIZE_LIMIT, "the number of elements is outside the size limit"},
    {GDI_ERROR_STALE, "the constraint or subconstraint is stale"},
    {GDI_ERROR_STATE, "a state argument is none of its constants"},
    {GDI_ERROR_SUBCONSTRAINT, "the subconstraint is invalid"},
    {GDI_ERROR_TIME, "the time is invalid"},
    {GDI_ERROR_TRANSACTION, "the transaction is invalid, or one is open where none may be"},
    {GDI_ERROR_UID, "the UID is invalid"},
    {GDI_ERROR_VERTEX, "the vertex is invalid"},
    {GDI_ERROR_WRONG_TYPE, "the operation does not suit that type of object"},
    {GDI_ERROR_OUTPUT, "the output could not be produced"},
    {GDI_ERROR_QUOTA, "the disk quota is used up"},
    {GDI_ERROR_TRUNCATE, "the result was cut to fit its buffer"},
    {GDI_ERROR_TRANSACTION_COMMIT_FAIL, "the transaction was aborted instead of committed"},
    {GDI_ERROR_TRANSACTION_CRITICAL, "the transaction cannot go on and must be aborted"},
    {GDI_ERROR_INTERN, "internal error"},
    {GDI_ERROR_IO, "reading or writing a file failed"},
    {GDI_ERROR_OTHER, "an error of no other class; GDIX_GetLastError has the details"},
    {GDI_ERROR_UNKNOWN, "unknown error"},
    {GDI_ERROR_LASTCODE, "the last error code"},
    {GDIX_ERROR_CONFLICT, "another transaction got in the way; try again", GDI_ERROR_TRANSACTION_CRITICAL},
    {GDIX_ERROR_RANK_LOST, "a rank died or cannot be reached", GDI_ERROR_OTHER},
    {GDIX_ERROR_OUTCOME_UNKNOWN, "the commit may or may not have taken effect", GDI_ERROR_OTHER},
};

const KnownCode* find_code(int code) {
    const auto* found = std::ranges::find(kKnownCodes, code, &KnownCode::code);
    return found != std::end(kKnownCodes) ? found : nullptr;
}

int return_error_text(std::string_view text, char* string, size_t length, size_t* resultlength) noexcept {
    try {
        return return_string(utf8_prefix(text, GDI_MAX_ERROR_STRING - 1), string, length, resultlength).code();
    } catch (...) {
        return GDI_ERROR_NO_MEMORY;
    }
}

}  // namespace

// None of these records an error of its own, which would replace the one that the caller asks about.

int GDI_GetErrorClass(int* errorclass, int errorcode) {
    const KnownCode* known = find_code(errorcode);
    if (known == nullptr) return GDI_ERROR_ERROR_CODE;
    if (errorclass == nullptr) return GDI_ERROR_BUFFER;
    *errorclass = known->error_class;
    return GDI_SUCCESS;
}

int GDI_GetErrorString(char* errorstring, size_t length, size_t* resultlength, int errorcode) {
    const KnownCode* known = find_code(errorcode);
    const int code = return_error_text(known != nullptr ? known->text : "", errorstring, length, resultlength);
    return known != nullptr ? code : GDI_ERROR_ERROR_CODE;
}

int GDIX_GetLastError(char* message, size_t length, size_t* resultlength) {
    const std::string_view text = current_session != nullptr ? current_session->last_error().message() : "";
    return return_error_text(text, message, length, resultlength);
}

int GDIX_GetLastErrorCause(int* cause) {
    if (cause == nullptr) return GDI_ERROR_BUFFER;
    *cause = current_session != nullptr ? current_session->last_error().code() : GDI_SUCCESS;
    return GDI_SUCCESS;
}
