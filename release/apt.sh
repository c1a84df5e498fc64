# shellcheck shell=sh
# Sourced by scripts that download Debian packages without changing the system.

# private_apt ARGUMENT...: apt-get, with its lists and downloads in the current folder.
private_apt() {
    mkdir -p lists/partial
    touch status
    apt-get -qq -o Dir::State::Lists="$PWD/lists" -o Dir::State::Status="$PWD/status" \
        -o Dir::Cache="$PWD" -o Acquire::Languages=none -o APT::Sandbox::User="$(id -un)" "$@"
}
