"""Reads Meson's testlog.json, prints the output of what failed, and ends with the totals.

The totals count the cases inside GoogleTest and unittest programs, so that a skipped case shows.
"""
from __future__ import annotations

import json
import re
import sys
from collections import Counter

MOST_LINES = 200


def number(pattern: str, text: str) -> int:
    """The last match, since every rank of a job may print the same totals."""
    found = re.findall(pattern, text, re.MULTILINE)
    return int(found[-1]) if found else 0


def count_cases(output: str) -> Counter[str]:
    ran = number(r"^\[=+\] (\d+) tests? from .* ran", output) or number(r"^Ran (\d+) tests? in ", output)
    skipped = number(r"^\[  SKIPPED \] (\d+) test", output) or number(r"^(?:OK|FAILED) \(.*skipped=(\d+)", output)
    failed = number(r"^\[  FAILED  \] (\d+) test", output) or sum(
        number(rf"^FAILED \(.*{kind}=(\d+)", output) for kind in ("failures", "errors"))
    return Counter(passed=max(0, ran - skipped - failed), failed=failed, skipped=skipped)


def count_test(result: str, output: str) -> Counter[str]:
    """Meson's verdict stands, whatever the program printed."""
    cases = count_cases(output)
    if result == "SKIP":
        return Counter(skipped=max(1, cases["skipped"]))
    if result in ("OK", "EXPECTEDFAIL"):
        cases["failed"] = 0
        return +cases or Counter(passed=1)
    cases["failed"] = max(1, cases["failed"])
    return cases


def show_failure(name: str, result: str, output: str) -> None:
    lines = [line for line in output.splitlines() if not line.startswith("[       OK ]")]
    print(f"\n===== {name}: {result} =====")
    if len(lines) > MOST_LINES:
        cut = f"... {len(lines) - MOST_LINES} more lines are in the full log ..."
        lines[MOST_LINES // 2:-MOST_LINES // 2] = [cut]
    print("\n".join(lines))


def main(log_path: str) -> int:
    totals: Counter[str] = Counter()
    with open(log_path, encoding="utf-8") as log:
        for test in map(json.loads, log):
            output = f"{test.get('stdout') or ''}\n{test.get('stderr') or ''}"
            counts = count_test(test["result"], output)
            totals.update(counts)
            if counts["failed"]:
                show_failure(test["name"], test["result"], output)
            elif counts["skipped"]:
                print(f"{test['name']}: skipped {counts['skipped']}")
    print(f"\n{totals['passed']} passed, {totals['failed']} failed, {totals['skipped']} skipped")
    return 0 if totals["passed"] + totals["skipped"] and not totals["failed"] else 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1]))
