# shellcheck shell=bash
# What tools/seeds and tools/faults share. Source it.

# shellcheck disable=SC2034  # used by the scripts that source this
ci_seeds=300
# Within a build folder.
racing_programs=(tests/bgdl/bgdl_test tests/dht/dht_test tests/checkers/checkers_test)

# simulate FOLDER FIRST LAST [FILTER]: runs the races of every layer on those seeds, up to the first failure.
simulate() {
    local program
    for program in "${racing_programs[@]}"; do
        env -u GDI_TEST_SCALE GDI_TEST_SEEDS="$2-$3" "$1/$program" --gtest_filter="${4:-*Race.*}" || return
    done
}
