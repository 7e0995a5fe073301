// Concurrent transactions through the C interface, each kind with the check of its outcome. All are collective, end
// with an audit, and throw when the database is wrong.
#pragma once

#include "collectives/communicator.hpp"

namespace gdi::checkers {

using collectives::Communicator;

// Appends to lists and reads them, and judges the history.
void append_to_lists(Communicator& communicator);
// Moves money between accounts, which are now and then closed and opened again, while others add up the balances.
void transfer_and_add_up(Communicator& communicator);
// Brings one of a few IDs into being, if all are absent.
void act_on_absence(Communicator& communicator);

// Random changes to a few vertices and their edges, in different mixtures.
void race_for_ids(Communicator& communicator);
void link_and_delete(Communicator& communicator);
void grow_and_shrink_hubs(Communicator& communicator);
void crowd_the_pool(Communicator& communicator);
void crowd_the_table(Communicator& communicator);

// All ranks update one vertex until each has committed several times.
void update_one_vertex(Communicator& communicator);
// Rank 0 reads many vertices in one transaction, while the others update them until it has finished.
void read_beside_writers(Communicator& communicator);
// Creates and deletes so many vertices in all, in a pool and a table that hold few.
void create_and_delete(Communicator& communicator, uint64_t cycles);

}  // namespace gdi::checkers
