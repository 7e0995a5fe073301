#!/bin/sh
# Imports an edge list into a database, and ranks its vertices, on two nodes:
#
#   sbatch examples/pagerank.sbatch edges.txt my.db scores.csv
#
# gdi must be on the path, and all nodes must see the same files. Without an RDMA network, first export GDI_PROVIDER=tcp.
#SBATCH --job-name=pagerank
#SBATCH --nodes=2
#SBATCH --ntasks-per-node=2
#SBATCH --time=10
set -eu
edges=$1 database=$2 scores=$3

# --mpi=pmix           lets the ranks find each other; no MPI is involved
# --kill-on-bad-exit   ends the job if a rank dies before they have
# --propagate=NONE     keeps the nodes' limit on locked memory, where the login host's is often too low for RDMA
ranks() {
    srun --mpi=pmix --kill-on-bad-exit --propagate=NONE "$@"
}

ranks gdi import "$database" --edges "$edges"
ranks gdi algo pagerank "$database" -o "$scores"
