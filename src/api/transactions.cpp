// Chapter 11: transactions.
#include "api/read_mode.hpp"
#include "api/resolve.hpp"
#include "api/results.hpp"
#include "base/flatten.hpp"
#include "gdi/transactions/retry.hpp"

using namespace gdi;
using namespace gdi::api;

namespace {

Status begin_transaction(Session& session, OpenDatabase& database, ReadMode mode, GDI_Transaction* handle) {
    GDI_TRY(require(handle, "transaction"));
    OpenTransaction* open = nullptr;
    GDI_TRY(session.begin(database, mode, open));
    *handle = open->handle(Kind::transaction).as<GDI_Transaction>();
    return {};
}

Status check_close(Session& session, const GDI_Transaction* handle, int ctype, bool collective,
                   OpenTransaction*& open) {
    GDI_TRY(resolve(session, handle != nullptr ? *handle : nullptr, open));
    if (ctype != GDI_TRANSACTION_COMMIT && ctype != GDI_TRANSACTION_ABORT) {
        return error(GDI_ERROR_STATE, "ctype is {}; pass GDI_TRANSACTION_COMMIT or GDI_TRANSACTION_ABORT", ctype);
    }
    if ((open->transaction->mode() == ReadMode::collective) == collective) return {};
    return error(GDI_ERROR_WRONG_TYPE, "this transaction is closed with {}",
                 collective ? "GDI_CloseTransaction" : "GDI_CloseCollectiveTransaction");
}

// Whatever kept a transaction from committing is the cause of the error, not its code.
int close_transaction(GDI_Transaction* handle, int ctype, bool collective) {
    bool refused = false;
    const int code = call([&](Session& session) -> Status {
        OpenTransaction* open = nullptr;
        GDI_TRY(check_close(session, handle, ctype, collective, open));
        *handle = GDI_TRANSACTION_NULL;
        Status status = session.end(*open, ctype == GDI_TRANSACTION_COMMIT);
        refused = status.failed() && status.code() != GDIX_ERROR_OUTCOME_UNKNOWN;
        return status;
    });
    return refused ? GDI_ERROR_TRANSACTION_COMMIT_FAIL : code;
}

// Returns whether the attempt met a conflict, and otherwise the final result in `code`.
bool attempt(Session& session, GDI_Transaction handle, GDIX_TransactionBody body, void* context, int& code) {
    code = body(handle, context);
    const bool commit = code >= GDI_SUCCESS && code <= GDI_WARNING_OTHER;
    OpenTransaction* open = session.transaction_of(Handle::of(handle));
    // A body that gave up may have done so over stale data.
    const bool stale = !commit && open != nullptr &&
                       (open->transaction->fate().code() == GDIX_ERROR_CONFLICT ||
                        (open->transaction->fate().ok() && !open->transaction->validate().ok()));
    if (stale) code = session.report(open->transaction->fate());
    const int closed = close_transaction(&handle, commit ? GDI_TRANSACTION_COMMIT : GDI_TRANSACTION_ABORT, false);
    if (closed == GDI_SUCCESS) return stale;
    code = closed;
    return closed == GDI_ERROR_TRANSACTION_COMMIT_FAIL && session.last_error().code() == GDIX_ERROR_CONFLICT;
}

}  // namespace

GDI_FLATTEN int GDI_StartTransaction(GDI_Database graph_db, GDI_Transaction* transaction) {
    return call([&](Session& session) -> Status {
        OpenDatabase* database = nullptr;
        GDI_TRY(resolve(session, graph_db, database));
        return begin_transaction(session, *database, database->database->read_mode(), transaction);
    });
}

int GDIX_StartTransaction(GDI_Database graph_db, int read_mode, GDI_Transaction* transaction) {
    return call([&](Session& session) -> Status {
        OpenDatabase* database = nullptr;
        ReadMode mode{};
        GDI_TRY(resolve(session, graph_db, database));
        GDI_TRY(resolve_read_mode(read_mode, mode));
        return begin_transaction(session, *database, mode, transaction);
    });
}

GDI_FLATTEN int GDI_CloseTransaction(GDI_Transaction* transaction, int ctype) {
    return close_transaction(transaction, ctype, false);
}

int GDIX_RunTransaction(GDI_Database graph_db, GDIX_TransactionBody body, void* context) {
    int result = GDI_SUCCESS;
    const int code = call([&](Session& session) -> Status {
        OpenDatabase* database = nullptr;
        GDI_TRY(resolve(session, graph_db, database));
        if (body == nullptr) return null_argument("body", GDI_ERROR_ARGUMENT);
        for (Retry retry(*database->database);;) {
            GDI_Transaction handle = GDI_TRANSACTION_NULL;
            GDI_TRY(begin_transaction(session, *database, retry.mode(), &handle));
            try {
                if (!attempt(session, handle, body, context, result) || !retry.again()) return {};
            } catch (...) {
                if (OpenTransaction* open = session.transaction_of(Handle::of(handle)))
                    GDI_TRY(session.end(*open, false));
                throw;
            }
        }
    });
    return code != GDI_SUCCESS ? code : result;
}

int GDI_StartCollectiveTransaction(GDI_Database graph_db, GDI_Transaction* transaction) {
    return call([&](Session& session) -> Status {
        OpenDatabase* database = nullptr;
        const Status checked =
            transaction != nullptr ? resolve(session, graph_db, database) : require(transaction, "transaction");
        // Database::quiesce() compares good arguments, in the collective that meets this one.
        if (!checked.ok()) return enter_collective(session, "GDI_StartCollectiveTransaction", checked, {});
        return begin_transaction(session, *database, ReadMode::collective, transaction);
    });
}

int GDI_CloseCollectiveTransaction(GDI_Transaction* transaction, int ctype) {
    const int code = call([&](Session& session) -> Status {
        OpenTransaction* open = nullptr;
        Status checked = check_close(session, transaction, ctype, true, open);
        if (session.communicator().job().failed()) return checked;
        return enter_collective(session, "GDI_CloseCollectiveTransaction", checked,
                                bytes_of(checked.ok() ? open->owner->uid_tag : 0));
    });
    return code != GDI_SUCCESS ? code : close_transaction(transaction, ctype, true);
}

int GDI_GetAllTransactionsOfDatabase(GDI_Transaction array_of_transactions[], size_t count, size_t* resultcount,
                                     GDI_Database graph_db) {
    return call([&](Session& session) -> Status {
        OpenDatabase* database = nullptr;
        GDI_TRY(resolve(session, graph_db, database));
        ArrayResult result(array_of_transactions, count, resultcount);
        for (const OpenTransaction* open : session.transactions_of(*database)) {
            result.add(open->handle(Kind::transaction).as<GDI_Transaction>());
        }
        return result.finish();
    });
}

int GDI_GetTypeOfTransaction(int* ttype, GDI_Transaction transaction) {
    return call([&](Session& session) -> Status {
        OpenTransaction* open = nullptr;
        GDI_TRY(require(ttype, "ttype"));
        GDI_TRY(resolve(session, transaction, open));
        const bool collective = open->transaction->mode() == ReadMode::collective;
        *ttype = collective ? GDI_COLLECTIVE_READ_TRANSACTION : GDI_SINGLE_PROCESS_TRANSACTION;
        return {};
    });
}
