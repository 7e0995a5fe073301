#include "algo/bi2_run.hpp"

#include "analytics/results/listing.hpp"
#include "api/queries.hpp"
#include "api/session.hpp"
#include "formats/dates.hpp"

namespace gdi::command {
namespace {

Status status_of_call(int code) {
    return code == GDI_SUCCESS ? Status() : api::current_session->last_error();
}

}  // namespace

Status with_public_database(GraphInput& graph, collectives::Communicator& communicator,
                            const std::function<Status(Database&, GDI_Database)>& work) {
    api::SessionScope scope(communicator);
    std::unique_ptr<Database> opened;
    GDI_TRY(graph.open(communicator, opened));
    Database& database = *opened;
    GDI_Database handle = GDI_DATABASE_NULL;
    GDI_TRY(scope.session().adopt(std::move(opened), handle));
    const Status status = communicator.agree(work(database, handle));
    const Status closed = status_of_call(GDI_FreeDatabase(&handle));
    return status.failed() || closed.ok() ? status : closed;
}

void Bi2Run::declare(Flags& flags) {
    flags.option("--date", "YYYY-MM-DD", date_, "bi2: the day on which the first window starts");
    flags.option("--tag-class", "NAME", tag_class_, "bi2: the class whose tags are counted");
}

Status Bi2Run::check() {
    const std::optional<formats::Moment> moment = formats::parse_moment(date(), formats::DateOrder::day_first);
    if (!moment || !moment->has_date || moment->has_time || moment->depends_on_order ||
        !is_in_calendar(moment->value.date)) {
        return error(kWrongUsage, "--date: {} is not a date such as 2010-05-01", printable(date()));
    }
    start_ = moment->value.date;
    return {};
}

bool Bi2Run::is_generated(const Catalog& catalog) {
    const PropertyType* day = catalog.properties.find(bulk::generated_property(0));
    return catalog.labels.find("TagClass") == nullptr && catalog.labels.find(bulk::generated_label(0)) != nullptr &&
           day != nullptr && day->datatype == GDI_UINT64_T;
}

Status Bi2Run::run(Database& database, GDI_Database handle, queries::Bi2Result& result) const {
    queries::Bi2Request request{.tag_class = tag_class()};
    if (is_generated(database.catalog())) {
        request.schema = queries::Bi2Schema::generated;
    } else if (!date_ || !tag_class_) {
        return error(kWrongUsage, "bi2 needs --date and --tag-class, such as --date 2010-05-01 --tag-class Country");
    }
    GDI_TRY(status_of_call(GDI_SetDate(start_.year, start_.month, start_.day, &request.date)));
    GDI_Transaction transaction = GDI_TRANSACTION_NULL;
    GDI_TRY(status_of_call(GDI_StartCollectiveTransaction(handle, &transaction)));
    const Status status = api::run_bi2(handle, transaction, request, result);
    const Status closed = status_of_call(GDI_CloseCollectiveTransaction(&transaction, GDI_TRANSACTION_COMMIT));
    return status.ok() ? closed : status;
}

std::string bi2_table(std::span<const queries::Bi2Row> rows, bool for_spreadsheets) {
    std::string text = "tag.name|countWindow1|countWindow2|diff\n";
    for (const queries::Bi2Row& row : rows) {
        analytics::append_cell(text, row.name, "|", for_spreadsheets);
        text += fmt::format("|{}|{}|{}\n", row.first_count, row.second_count, row.difference());
    }
    return text;
}

}  // namespace gdi::command
