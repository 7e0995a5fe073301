#!/bin/sh
# harness_test.sh GDI PROBE: a failure on any rank fails its test and the run, and the next test still works.
if output=$("$1" run -n 3 -- "$2" 2>&1); then
    echo "the run succeeded, though tests failed"
    exit 1
fi
for expected in 'Probe.FailsWhileOthersWait failed on rank 1' 'thrown on purpose' \
    'OK ] Probe.PassesAfterwards' '2 FAILED TESTS'; do
    if [ "$(printf '%s\n' "$output" | grep -cF "$expected")" != 1 ]; then
        printf 'expected "%s" once in:\n%s\n' "$expected" "$output"
        exit 1
    fi
done
