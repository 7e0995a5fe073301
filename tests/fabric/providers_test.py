#!/usr/bin/env python3
"""providers_test.py GDI [STRICT]: `gdi providers` tells the same story as text and as JSON, once for the job.

STRICT is the folder of the strict libfabric, whose cards it must then describe.
"""
import json
import os
import subprocess
import sys


def output(*words, **env):
    inherited = {name: value for name, value in os.environ.items() if not name.startswith('GDI_')}
    return subprocess.run([sys.argv[1], *words], check=True, stdout=subprocess.PIPE, text=True,
                          env={**inherited, **env}).stdout


def survey(*flags, **env):
    return {report['name']: report for report in json.loads(output('providers', '--json', *flags, **env))['providers']}


def check_this_host():
    reports = survey('-n', '2')
    text = output('providers')
    assert list(reports) == ['mapped', 'cxi', 'efa', 'verbs', 'shm', 'tcp', 'sockets'], reports
    for name, report in reports.items():
        verdict = 'works' if report['usable'] else 'unusable: ' + report['problem']
        assert f'{name:<8} {verdict}\n' in text, text
        assert ', '.join(report['devices']) in text, text
    for name in 'mapped', 'shm', 'tcp', 'sockets':
        assert reports[name]['usable'] and reports[name]['self_test'] == 'passed', reports[name]
    assert 'self-test: passed on lo\n' in text, text

    reports = survey('--interface', 'nowhere0', '--provider', 'pigeon', FI_PROVIDER='^shm')
    assert '--interface or GDI_INTERFACE names "nowhere0"' in reports['tcp']['problem'], reports
    assert 'FI_PROVIDER is "^shm"' in reports['shm']['problem'], reports
    assert (reports['pigeon']['usable'], reports['pigeon']['self_test']) == (False, 'not run'), reports

    echo = ['run', '--', 'sh', '-c', 'echo $GDI_INTERFACE $GDI_DOMAIN']
    assert output('--interface', 'a,b', '--domain', 'c', *echo, GDI_DOMAIN='d') == 'a,b c\n'


def check_strict_cards(folder):
    cxi = survey(LD_LIBRARY_PATH=folder, GDI_TEST_NIC='cxi,first_down')['cxi']
    assert (cxi['usable'], cxi['self_test']) == (True, 'passed'), cxi
    assert cxi['devices'] == ['cxi0', 'cxi1', 'cxi2', 'cxi3'] and cxi['device'] in cxi['devices'][1:], cxi
    assert cxi['modes'] == ['FI_MR_ALLOCATED', 'FI_MR_PROV_KEY', 'FI_MR_ENDPOINT'], cxi
    assert list(cxi['device_problems']) == ['cxi0'] and 'link is down' in cxi['device_problems']['cxi0'], cxi

    cxi = survey('--domain', 'cxi2', LD_LIBRARY_PATH=folder, GDI_TEST_NIC='cxi,no_vni')['cxi']
    assert (cxi['usable'], cxi['self_test'], cxi['device']) == (False, 'not run', 'cxi2'), cxi
    assert cxi['problem'].startswith('fi_domain failed') and cxi['problem'].endswith('single_node_vni'), cxi


if len(sys.argv) > 2:
    check_strict_cards(sys.argv[2])
else:
    check_this_host()
