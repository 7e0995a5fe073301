#!/bin/sh
# simulated_harness_test.sh PROBE: a failure on a simulated rank fails the run, and says how to replay it.
expect_failure() {
    expected=$1
    shift
    if output=$(env "$@" 2>&1) || ! printf '%s\n' "$output" | grep -qF "$expected"; then
        printf 'expected a failure with "%s" in:\n%s\n' "$expected" "$output"
        exit 1
    fi
}
for expected in 'That was on rank 1' 'uncaught exception on rank 2: thrown on purpose' 'OK ] Probe.PassesAfterwards' \
    "GDI_TEST_SEEDS=7 GDI_TEST_RANKS=3 GDI_TEST_FABRIC=verbs $1 --gtest_filter=Probe.FailsWhileOthersWait"; do
    expect_failure "$expected" GDI_TEST_SEEDS=7-9 GDI_TEST_RANKS=3 "$1"
done
# It passes on three ranks alone, which seed 1 picks and a later one does not.
expect_failure 'GDI_TEST_RANKS=2' GDI_TEST_SEEDS=1-20 GDI_TEST_RANKS=2-3 "$1" --gtest_filter=Probe.PassesAfterwards
expect_failure 'GDI_TEST_SEEDS is "9-7"' GDI_TEST_SEEDS=9-7 "$1"
expect_failure 'give one of: mapped software' GDI_TEST_SEEDS=1 GDI_TEST_FABRIC=none "$1"
