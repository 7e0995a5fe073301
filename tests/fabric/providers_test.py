#!/usr/bin/env python3
"""providers_test.py GDI: `gdi providers` tells the same story as text and as JSON, once for the job."""
import json
import subprocess
import sys


def providers(*flags):
    return subprocess.run([sys.argv[1], 'providers', *flags], check=True, capture_output=True, text=True).stdout


reports = json.loads(providers('--json', '-n', '2'))['providers']
lines = providers().splitlines()
assert [report['name'] for report in reports] == ['mapped', 'cxi', 'efa', 'verbs', 'shm', 'tcp', 'sockets'], reports
assert {'mapped', 'shm', 'tcp', 'sockets'} <= {report['name'] for report in reports if report['usable']}, reports
assert len(lines) == len(reports), lines
for report, line in zip(reports, lines):
    verdict = 'works' if report['usable'] else 'unusable: ' + report['problem']
    assert line.startswith(f"{report['name']:<8} {verdict}"), line
    assert all(device in line for device in report['devices']), line
