engine_sources = files(
  'catalog/catalog.cpp',
  'catalog/changes.cpp',
  'catalog/record_change.cpp',
  'catalog/record_editor.cpp',
  'catalog/rewrites.cpp',

  'datatypes/calendar.cpp',
  'datatypes/compare.cpp',
  'datatypes/convert.cpp',
  'datatypes/decimal.cpp',
  'datatypes/text.cpp',

  'constraints/constraint.cpp',

  'storage/local_vertex.cpp',
  'storage/primary_block.cpp',
  'storage/records.cpp',

  'database/audit.cpp',
  'database/audit_vertex.cpp',
  'database/database.cpp',

  'holders/edge_heap.cpp',
  'holders/edge_list.cpp',
  'holders/vertex.cpp',
  'holders/vertex_writer.cpp',

  'bulk/bad_rows.cpp',
  'bulk/collective_write.cpp',
  'bulk/dedupe.cpp',
  'bulk/directory.cpp',
  'bulk/edge_intake.cpp',
  'bulk/edge_list.cpp',
  'bulk/generator.cpp',
  'bulk/id_table.cpp',
  'bulk/loader.cpp',
  'bulk/new_entries.cpp',
  'bulk/pages.cpp',
  'bulk/property_intake.cpp',
  'bulk/resolver.cpp',
  'bulk/spec_files.cpp',
  'bulk/staging.cpp',
  'bulk/vertex_intake.cpp',
  'bulk/vertex_rewrite.cpp',

  'transactions/commit.cpp',
  'transactions/edge_reading.cpp',
  'transactions/edge_writing.cpp',
  'transactions/element_edits.cpp',
  'transactions/id_changes.cpp',
  'transactions/id_lookup.cpp',
  'transactions/lock_set.cpp',
  'transactions/retry.cpp',
  'transactions/transaction.cpp',
  'transactions/vertex_set.cpp',
)
engine_needs = [dht_dep, collectives_dep, formats_dep]
engine_dep = declare_dependency(
  link_with: static_library('engine', engine_sources, dependencies: engine_needs),
  dependencies: engine_needs)
