"""A file for each comparison, or for those that differ only in a setting."""
from . import (bulk_load, collectives, durable, gap, graph500, growth, indexes, kuzu, oltp, oltp_shapes, one_sided,
               reference_olap, reopening)

ALL = [*oltp.COMPARISONS, oltp_shapes.COMPARISON, indexes.COMPARISON, one_sided.COMPARISON, *collectives.COMPARISONS,
       kuzu.COMPARISON, bulk_load.COMPARISON, growth.COMPARISON, *gap.COMPARISONS, reference_olap.COMPARISON,
       graph500.COMPARISON, reopening.COMPARISON, durable.COMPARISON]
