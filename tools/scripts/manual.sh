#!/bin/sh
# Usage: manual.sh COMMAND VERSION SUBCOMMAND...
# Prints the manual page. The flags come from the command's own help, so that the two cannot differ.
set -eu
command=$1
version=$2
shift 2

verbatim() {
    text=$("$command" "$@" --help)
    echo .nf
    printf '%s\n' "$text" | sed -e "$omit" -e 's/\\/\\e/g; s/-/\\-/g; s/^./\\\&&/'
    echo .fi
}

cat <<EOF
.TH GDI 1 "" "GDI-Fabric $version" "User Commands"
.SH NAME
gdi \- run and query a distributed, transactional graph database
.SH SYNOPSIS
.B gdi
.I SUBCOMMAND
.RI [ FLAGS ]
.SH DESCRIPTION
Each subcommand runs as a job of one or more ranks.
Under a PMIx launcher such as srun or mpirun it joins that job, and otherwise it starts its own on this host.
Results go to standard output, and progress and errors to standard error.
.PP
EOF
omit=''
verbatim
omit='/^Common flags:/,/^$/d'
echo .SH SUBCOMMANDS
for name; do
    words=$(echo "$name" | tr _ ' ')
    echo ".SS $words"
    # shellcheck disable=SC2086 # "bench oltp" is two words
    verbatim $words
done
cat <<'EOF'
.SH ENVIRONMENT
.TP
.B GDI_PROVIDER
The default for \-\-provider.
.TP
.B GDI_INTERFACE
The default for \-\-interface.
.TP
.B GDI_DOMAIN
The default for \-\-domain.
.TP
.B GDI_TIMEOUT
Seconds after which an unreachable rank counts as lost; by default 8.
.TP
.B GDI_PROGRESS
Whole seconds before progress shows, or off.
.TP
.B TMPDIR
Where a table that comes through a pipe is copied.
.SH EXIT STATUS
0 when done, 1 after a failure, 2 for wrong usage, and 128 plus the number of a signal that stopped the job.
.B gdi run
returns the status of the first rank that failed.
.SH SEE ALSO
.BR fi_info (1),
.BR fabric (7)
EOF
