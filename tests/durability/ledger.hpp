// A workload in which any lost, partial or unfounded change shows. Each change has a token, by which it is found again.
#pragma once

#include <set>

#include "durability/image.hpp"

namespace gdi::testing::ledger {

using Tokens = std::set<std::string>;

// Collective. Creates what is missing of the accounts.
Status prepare(Database& database);

// Moves money between two accounts and links a receipt to both. The receipt also names the latest one of a third
// account, which is only read. Fails with GDI_ERROR_VERTEX if there are no accounts.
Status transfer(Database& database, const std::string& token, Random& dice);
// Collective: a bulk load of a ring of vertices, under a new label.
Status import_ring(Database& database, const std::string& token);
// Collective: a new label.
Status declare(Database& database, const std::string& token);

// Fails unless the image is whole, and has all of `acknowledged` and none of `refused`.
Status verify(const Image& image, const Tokens& acknowledged, const Tokens& refused = {});

}  // namespace gdi::testing::ledger
