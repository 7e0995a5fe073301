# shellcheck shell=bash
# The first process in the namespaces that tools/testbeds/slurm makes: builds the cluster, and runs the command.
set -euo pipefail
# shellcheck source=tools/testbeds/common.sh
source "$(dirname "$0")/common.sh"
(($$ == 1)) || die "only tools/testbeds/slurm may run this"

bed=/run/testbed
network=10.78.0

# The cluster sees the machine's files, but none of its daemons, interfaces, control groups or RDMA devices.
isolate() {
    mount -n -t tmpfs tmpfs /run
    mount -n -t tmpfs tmpfs /dev/shm
    mount -n -t sysfs sysfs /sys
    [[ ! -d /dev/infiniband ]] || mount -n -t tmpfs tmpfs /dev/infiniband
    mkdir -p "$bed"/{state,{spool,tmp}-n{1,2}}
    printf '%s\n' "127.0.0.1 localhost" "$network.254 login" "$network.1 n1" "$network.2 n2" >"$bed/hosts"
    mount -n --bind "$bed/hosts" /etc/hosts
    echo login >/proc/sys/kernel/hostname
    unset "${!SLURM_@}" "${!SRUN_@}" "${!SBATCH_@}" "${!SALLOC_@}" "${!PMIX_@}"
}

make_switch() {
    ip link set lo up
    ip link add name switch type bridge || unavailable "this kernel has no bridges"
    ip address add "$network.254/24" dev switch
    ip link set switch up
}

# Nothing outside can reach this network, so nobody needs to authenticate.
configure_slurm() {
    export SLURM_CONF=$bed/slurm.conf
    echo CgroupPlugin=cgroup/v1 >"$bed/cgroup.conf"
    cat >"$SLURM_CONF" <<EOF
ClusterName=testbed
SlurmctldHost=login
AuthType=auth/none
CredType=cred/none
MailProg=/bin/true
StateSaveLocation=$bed/state
SlurmctldPidFile=$bed/slurmctld.pid
SlurmdPidFile=$bed/slurmd-%n.pid
SlurmdSpoolDir=$bed/spool-%n
TmpFS=$bed/tmp-%n
ProctrackType=proctrack/linuxproc
SlurmdParameters=config_overrides
SchedulerParameters=batch_sched_delay=0,sched_min_interval=0
NodeName=n[1-2] CPUs=8
PartitionName=all Nodes=ALL Default=YES
EOF
}

wait_for() {
    local deadline=$((SECONDS + 60))
    until "$@" 2>/dev/null; do
        if ((SECONDS > deadline)); then
            tail -n 20 "$bed"/*.log >&2
            die "the cluster did not start: gave up waiting for $*"
        fi
        sleep 0.02
    done
}

# A node has its own name, network, mounts and processes. Its first process only collects orphans.
start_node() {
    local node=n$1
    # shellcheck disable=SC2016
    unshare --net --uts --ipc --mount --pid --mount-proc --kill-child "$BASH" -ec '
        echo "$1" >/proc/sys/kernel/hostname
        mount -n -t sysfs sysfs /sys
        mount -n -t tmpfs tmpfs /dev/shm
        ip link set lo up
        touch "$2"
        sleep infinity & wait' node "$node" "$bed/$node.ready" &>"$bed/$node.log" &
    echo $! >"$bed/$node.pid"
    wait_for test -e "$bed/$node.ready"
    ip link add name "$node" type veth peer name eth0 netns $! || unavailable "this kernel has no veth interfaces"
    ip link set "$node" master switch up
    on-node "$node" ip address add "$network.$1/24" dev eth0
    on-node "$node" ip link set eth0 up
    on-node "$node" "$unpacked"/slurmd/usr/sbin/slurmd* -D -N "$node" \
        -d "$unpacked"/slurmd/usr/sbin/slurmstepd* &>>"$bed/$node.log" &
}

nodes_are_idle() {
    [[ $(sinfo --noheader --format '%D %t') == "2 idle" ]]
}

export PATH=$root/tools/testbeds/in-slurm:$unpacked/slurm-client/usr/bin:$PATH:/usr/sbin:/sbin
isolate
make_switch
configure_slurm
env "$unpacked"/slurmctld/usr/sbin/slurmctld* -D -c &>"$bed/slurmctld.log" &
wait_for grep -q "Running as primary" "$bed/slurmctld.log"
start_node 1
start_node 2
wait_for nodes_are_idle
# Not by exec: the first process must go on collecting orphans.
"$@" || exit
