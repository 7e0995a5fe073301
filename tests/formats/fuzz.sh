#!/bin/bash
# Usage: fuzz.sh FOLDER [TARGET...]
# Builds the fuzzer in FOLDER with the address and undefined-behaviour sanitizers, and runs each target for
# GDI_FUZZ_SECONDS (default 20). The corpus and any failing input stay in FOLDER. Needs clang-19 and libclang-rt-19-dev.
set -euo pipefail
root=$(cd "$(dirname "$0")/../.." && pwd)
mkdir -p "$1"
cd "$1"
shift
command -v clang++-19 >/dev/null || { echo "skipped: clang++-19 is not installed"; exit 77; }

sources=("$root"/src/formats/*.cpp "$root"/src/base/{hash,hash_avx2,status}.cpp "$root"/src/fabric/{exchange,wire}.cpp
    "$root"/tests/formats/{support,graph_support,fuzz_targets,fuzzer}.cpp)
if [ ! -x fuzzer ] || [ -n "$(find "$root"/src/{base,formats} "$root"/tests/formats -newer fuzzer -name '*pp')" ]; then
    printf '#include "%s"\n' "${sources[@]}" >all.cpp
    clang++-19 -std=c++20 -O1 -gline-tables-only -fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all \
        -D_GLIBCXX_ASSERTIONS -I"$root"/{include,src,tests} all.cpp -o fuzzer -lfmt -lz -lzstd -lgtest
fi

# Each input starts threads, and the defaults make that twice as slow.
export ASAN_OPTIONS=quarantine_size_mb=16:malloc_context_size=0:detect_stack_use_after_return=0
targets=${*:-$(env -u GDI_FUZZ_TARGET ./fuzzer)}
for target in $targets; do
    echo "fuzzing $target"
    GDI_FUZZ_TARGET=$target ./fuzzer "$target" -max_total_time="${GDI_FUZZ_SECONDS:-20}" -max_len=512 -timeout=60 \
        -verbosity=0 -print_funcs=0 -print_final_stats=1 -artifact_prefix="$target-"
done
