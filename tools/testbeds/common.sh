# shellcheck shell=bash
# What the test beds share. Source it.

# shellcheck source=tools/scripts/setup.sh
source "$(dirname "${BASH_SOURCE[0]}")/../scripts/setup.sh"

# Test runners take this status for a skipped test.
unavailable() {
    say "skipped: $*"
    exit 77
}

# require PACKAGE...: ends the script unless those of the group "testbeds" are here.
require() {
    local package missing=()
    for package in $(missing_packages testbeds) $(packages_to_unpack testbeds); do
        [[ " $* " != *" $package "* ]] || missing+=("$package")
    done
    ((${#missing[@]} == 0)) || unavailable "missing ${missing[*]}; run $0 --install"
}

# Runs a command that dies with this script, even of SIGKILL.
tied() {
    setpriv --pdeathsig KILL "$@"
}
