#!/bin/bash
# Usage: fuzz.sh FOLDER [TARGET...]
# Builds the fuzzer in FOLDER with the address and undefined-behaviour sanitizers, and runs each target for
# GDI_FUZZ_SECONDS (default 15). The corpus and any failing input stay in FOLDER. Needs clang-19 and libclang-rt-19-dev.
set -euo pipefail
root=$(cd "$(dirname "$0")/../.." && pwd)
mkdir -p "$1"
cd "$1"
shift
[ $# -gt 0 ] || set -- list spec vertices edges values
command -v clang++-19 >/dev/null || { echo "skipped: clang++-19 is not installed"; exit 77; }

sources=("$root"/src/formats/*.cpp "$root"/src/base/{hash,status}.cpp "$root"/tests/formats/{support,graph_support,fuzz_targets}.cpp)
if [ ! -x fuzzer ] || [ -n "$(find "$root"/src/{base,formats} "$root"/tests/formats -newer fuzzer -name '*pp')" ]; then
    printf '#include "%s"\n' "${sources[@]}" >all.cpp
    clang++-19 -std=c++20 -O1 -gline-tables-only -fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all \
        -D_GLIBCXX_ASSERTIONS -I"$root"/{include,src,tests} all.cpp -o fuzzer -lfmt -lz -lzstd -lgtest
fi

seed() {
    local target=$1 count=0 text
    shift
    mkdir -p "$target"
    for text in "$@"; do
        count=$((count + 1))
        printf '%b' "$text" >"$target/seed$count"
    done
}
seed list '0# c\n1 2 0.5\r\n"a b" 3 1\r' '3title\nsource,target\n1,2\n\xE9,3\n' '0\xFF\xFE1\0 \0a\0'
{ printf 0; printf '1 2\n' | gzip; } >list/gzip
seed spec '0MQ==,a\\;b;c\\n\r\nx,\n'
seed vertices '1id;a;d\n1;1,5;03/04/2020\n2;"x\n""y";13/04/2020\n' '5~id,~label,t:String[]\n1,a;b,x\\;y\n' \
    '3k:ID(P),:LABEL,n:int[],t:date,b:string[]{gdi:bytes escaped guarded}\n1,A;B,1;2,2020-01-02,MQ;%\n'
seed edges '1Source,Target,Type,w\n1,2,Directed,1e3\n' '3%%MatrixMarket matrix coordinate real general\n2 3 1\n1 2 5\n' \
    '5% bip\n1 1 2 3\n' '7:START_ID(A);:END_ID;:TYPE;x:string[]{gdi:double lists}\n1;2;a;1 2|3\n'
seed values '-1,234.5e3' '2020-03-04T05:06:07.089+01:00' 'Mon, March 4th, 2020 1:02 PM' 'MQ=='

for target in "$@"; do
    GDI_FUZZ_TARGET=$target ./fuzzer "$target" -max_total_time="${GDI_FUZZ_SECONDS:-15}" -max_len=512 -timeout=60 \
        -verbosity=0 -print_final_stats=1 -artifact_prefix="$target-"
done
