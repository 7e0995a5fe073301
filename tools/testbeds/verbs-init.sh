#!/busybox sh
# shellcheck shell=sh
# The first process in the guest of tools/testbeds/verbs. If it fails, the kernel panics and QEMU exits.
set -e
[ $$ = 1 ] || exit 2
/busybox mkdir -p /bin /dev /proc /host /changes /guest
/busybox --install -s /bin
export PATH=/bin:/usr/bin:/sbin:/usr/sbin
mount -t proc proc /proc
mount -t devtmpfs devtmpfs /dev
for module in /module-*; do
    insmod "$module"
done

plan9=trans=virtio,version=9p2000.L,msize=512000
mount -t 9p -o "$plan9,ro,cache=loose" root /host
mount -t tmpfs tmpfs /changes
mkdir /changes/upper /changes/work
mount -t overlay -o lowerdir=/host,upperdir=/changes/upper,workdir=/changes/work overlay /guest
mount -t proc proc /guest/proc
mount -t sysfs sysfs /guest/sys
mount -t devtmpfs devtmpfs /guest/dev
mount -t tmpfs tmpfs /guest/run
mkdir -m 1777 /guest/dev/shm /guest/run/tmp /guest/run/share
mount -t tmpfs tmpfs /guest/dev/shm
ln -s /proc/self/fd /guest/dev/fd
ln -s fd/0 /guest/dev/stdin
ln -s fd/1 /guest/dev/stdout
ln -s fd/2 /guest/dev/stderr
if grep -qa share /guest/sys/bus/virtio/devices/*/mount_tag; then
    mount -t 9p -o "$plan9,cache=mmap" share /guest/run/share
fi
cp /job /guest/run/job

hostname guest
ip link set lo up
chroot /guest /bin/sh -e <<'EOF'
ip link add name roce0 type dummy
ip address add 10.79.0.1/24 dev roce0
ip link set roce0 up
rdma link add rxe0 type rxe netdev roce0
chmod a+rw /dev/infiniband/*
EOF

# A port can be opened only once, whereas programs expect to open /dev/stdout again.
mkfifo /output /errors
cat /output >"$(ls /dev/vport*p1)" &
cat /errors >"$(ls /dev/vport*p2)" &
# What the command leaves running ends with its namespace, which closes the pipes.
status=0
chroot /guest /usr/bin/unshare --pid --fork /bin/sh -ec '
    mount -n -t proc proc /proc
    # Every process that loads the verbs provider would search this for support of GPUs, which takes seconds here.
    mount -n --bind /dev/null /proc/kallsyms
    /bin/bash /run/job || exit' </dev/null >/output 2>/errors || status=$?
wait
sync
echo "the command exited with $status"
reboot -f
