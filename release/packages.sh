#!/bin/sh
# usage: packages.sh PACKAGE...
# Installs those of the Debian packages that are missing.
set -eu

missing=
for package; do
    dpkg-query -W -f '${Status}' "$package" 2>/dev/null | grep -q 'ok installed' ||
        missing="$missing $package"
done
[ -n "$missing" ] || exit 0

apt_as_root() {
    set -- env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=600 "$@"
    if [ "$(id -u)" -eq 0 ]; then "$@"; else sudo "$@"; fi
}

echo "Installing$missing"
apt_as_root update
# shellcheck disable=SC2086 # one word for each package
apt_as_root install -y --no-install-recommends $missing >/dev/null
