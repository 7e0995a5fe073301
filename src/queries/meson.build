# Written against the public interface alone, so no private header is in reach. src/api provides what it calls.
queries_dep = declare_dependency(
  link_with: static_library('queries', 'bi2.cpp', 'tag_counts.cpp', include_directories: public_include,
    override_options: lazy_when_sanitized))
