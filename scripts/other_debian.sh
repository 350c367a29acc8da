# Sourced by ./run: runs a command of ./run in another Debian suite, kept in a folder of the cache.

# in_suite SUITE ARGS...
in_suite() {
    local suite=$1 system=$CACHE/debian-$1
    shift
    [ "$(id -u)" -eq 0 ] || stop "A chroot needs root: run this command with sudo."
    if [ ! -f "$system/ready" ]; then
        need_packages sys debootstrap debian-archive-keyring
        echo "Installing Debian $suite into $system" >&2
        rm -rf --one-file-system "$system"
        mkdir -p "$system"
        debootstrap --variant=minbase --include=ca-certificates "$suite" "$system" >&2
        touch "$system/ready"
    fi
    # The network is to be reached as the host reaches it.
    cp /etc/resolv.conf /etc/hosts "$system/etc/"
    cp /etc/ssl/certs/ca-certificates.crt "$system/etc/host-certificates.crt"
    [ ! -f /etc/pip.conf ] || cp /etc/pip.conf "$system/etc/"
    mkdir -p "$system/project/main" "$system/project/shared"
    # The mounts live in a namespace of their own, and so end with the command.
    unshare --mount bash -euc '
        system=$1 root=$2
        shift 2
        mount -t proc proc "$system/proc"
        mount --rbind /dev "$system/dev"
        mount --bind "$root" "$system/project/main"
        [ ! -d "$root/../shared" ] || mount --bind -o ro "$root/../shared" "$system/project/shared"
        exec env -i HOME=/root PATH=/usr/sbin:/usr/bin:/sbin:/bin LANG=C.UTF-8 CI="${CI:-}" \
            PIP_CERT=/etc/host-certificates.crt PYTHONDONTWRITEBYTECODE=1 \
            chroot "$system" env -C /project/main ./run "$@"' - "$system" "$ROOT" "$@"
}
