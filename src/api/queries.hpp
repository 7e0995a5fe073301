// The queries of src/queries, with their errors as statuses.
#pragma once

#include "base/status.hpp"
#include "queries/bi2.hpp"

namespace gdi::api {

// Collective, as queries::bi2().
Status run_bi2(GDI_Database database, GDI_Transaction transaction, const queries::Bi2Request& request,
               queries::Bi2Result& result);

}  // namespace gdi::api
