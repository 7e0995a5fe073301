// GDI-Fabric's C++20 interface: a thin layer of headers over gdi.h and gdix.h.
//
// - Errors are thrown as gdi::Error. Warnings are not.
// - A collective function is called by all ranks, in the same order, with the same arguments.
// - Runtime, Database, ScopedTransaction, Constraint, Projection and Gcn own what they stand for. The other classes
//   are handles that are cheap to copy, and using one whose object is gone throws.
// - handle() gives the C handle, so that both interfaces mix.
#pragma once

#include "catalog.hpp"
#include "constraint.hpp"
#include "database.hpp"
#include "elements.hpp"
#include "error.hpp"
#include "gcn.hpp"
#include "job.hpp"
#include "projection.hpp"
#include "queries.hpp"
#include "transaction.hpp"
#include "values.hpp"
