#!/bin/bash
# expect_output.sh FILE COMMAND...: fails unless the command succeeds and prints just what the file holds.
set -euo pipefail
expected=$1
shift
"$@" | diff -u "$expected" -
