#!/bin/bash
# Runs a command, by default the tests, in the other Debian: 13 (QGIS 3.40) or 12 (QGIS 3.22).
# It needs root. The root file system is built once and kept in UNCLOUDED_ROOTS.
set -euo pipefail
checkout="$(cd "$(dirname "$0")/.." && pwd)"
[ "$(id -u)" = 0 ] || exec sudo --preserve-env=UNCLOUDED_DATA,UNCLOUDED_ROOTS,CI "$0" "$@"

suite=trixie
if grep -q VERSION_CODENAME=trixie /etc/os-release; then suite=bookworm; fi
root="${UNCLOUDED_ROOTS:-/var/cache/unclouded}/$suite"
data="${UNCLOUDED_DATA:-$checkout/../shared/data}"

if [ ! -e "$root/complete" ]; then
    echo "Building Debian $suite in $root, which takes a few minutes"
    command -v mmdebstrap >/dev/null || { apt-get update -qq && apt-get install -y -qq mmdebstrap; }
    rm -rf --one-file-system "${root:?}"
    mkdir -p "$root"
    mmdebstrap --quiet --variant=apt --include=ca-certificates,make "$suite" "$root"
    # Packages must be fetched in there as they are out here.
    cp /etc/ssl/certs/ca-certificates.crt "$root/etc/ssl/certs/"
    cp /etc/hosts "$root/etc/"
    touch "$root/complete"
fi

# A copy has a virtual environment of its own, and the checkout is never written to as root.
mkdir -p "$root/src/unclouded" "$root/src/shared"
find "$root/src/unclouded" -mindepth 1 -maxdepth 1 ! -name .venv -exec rm -rf {} +
tar -C "$checkout" --exclude=.venv --exclude=build --exclude=__pycache__ -c . |
    tar -C "$root/src/unclouded" --no-same-owner -x

[ $# -gt 0 ] || set -- make test
# The mounts end with the command, since they are made in a namespace of its own.
export root data
exec unshare --mount bash -ec '
    mount -t proc proc "$root/proc"
    mount --rbind /dev "$root/dev"
    for name in data reports; do
        from="$data"
        [ "$name" = data ] || from="$data/../$name"
        rm -df "$root/src/shared/$name"
        [ -d "$from" ] || continue
        mkdir "$root/src/shared/$name"
        mount --bind -o ro "$from" "$root/src/shared/$name"
    done
    exec chroot "$root" env -C /src/unclouded -u UNCLOUDED_DATA -u PIP_FIND_LINKS \
        PATH=/usr/sbin:/usr/bin HOME=/root LANG=C.UTF-8 "$@"
' - "$@"
