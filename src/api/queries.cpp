// The extensions that run business intelligence queries.
#include "api/queries.hpp"

#include "api/projection_calls.hpp"

using namespace gdi;
using namespace gdi::api;

Status gdi::api::run_bi2(GDI_Database database, GDI_Transaction transaction, const queries::Bi2Request& request,
                         queries::Bi2Result& result) {
    result = queries::bi2(database, transaction, request);
    if (result.code == GDI_SUCCESS) return {};
    return error(result.code, "BI query 2 for the tag class {}: {}", printable(request.tag_class), result.message);
}

int GDIX_BI2(GDIX_TagCounts rows[], size_t limit, size_t* resultcount, const GDI_Date* date, const char* tag_class,
             GDI_Database graph_db, GDI_Transaction transaction) {
    return call_among_ranks("GDIX_BI2", [&](Session& session) -> Status {
        queries::Bi2Request request;
        const Status checked = [&]() -> Status {
            OpenDatabase* database = nullptr;
            GDI_TRY(resolve(session, graph_db, database));
            GDI_TRY(require_collective(session, *database, transaction));
            if (limit > 0) GDI_TRY(require(rows, "rows"));
            GDI_TRY(require(resultcount, "resultcount"));
            GDI_TRY(require(date, "date"));
            GDI_TRY(require(tag_class, "tag_class"));
            request = {*date, tag_class, limit};
            return {};
        }();
        GDI_TRY(enter_collective(
            session, "GDIX_BI2", checked,
            Arguments().add(graph_db).add(request.date).add(limit).add_bytes(text_bytes(request.tag_class))));

        queries::Bi2Result result;
        GDI_TRY(run_bi2(graph_db, transaction, request, result));
        *resultcount = result.rows.size();
        std::ranges::transform(result.rows, rows, [](const queries::Bi2Row& row) {
            return GDIX_TagCounts{row.tag, row.first_count, row.second_count};
        });
        return {};
    });
}
