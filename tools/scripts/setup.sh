# shellcheck shell=bash
# What the scripts share: installing packages and configuring build folders. Source it.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd -P)

say() {
    printf '%s: %s\n' "$(basename "$0")" "$*" >&2
}

die() {
    say "$@"
    exit 1
}

# Prints the comment at the top of the calling script.
print_help() {
    sed -n '2,/^[^#]/s/^# \{0,1\}//p' "$0"
}

wrong_usage() {
    say "$*; see $0 --help"
    exit 2
}

is_present() {
    case $1 in
        command:*) type -P "${1#*:}" >/dev/null ;;
        module:*) pkg-config --exists "${1#*:}" 2>/dev/null ;;
        file:*) [[ -e ${1#*:} ]] ;;
        header:*) printf '#if !__has_include(<%s>)\n#error\n#endif\n' "${1#*:}" | c++ -E -x c++ - &>/dev/null ;;
        *) die "tools/packages.txt has the unknown proof \"$1\"" ;;
    esac
}

# missing_packages GROUP...: prints their names on one line.
missing_packages() {
    local group package proof
    while read -r group package proof; do
        if [[ -n $group && " $* " == *" $group "* ]] && ! is_present "$proof"; then
            printf '%s ' "$package"
        fi
    done <"$root/tools/packages.txt"
}

# need_packages GROUP...: installs what is missing from those groups of tools/packages.txt, or lists it and exits.
# It uses no process substitution, which the shell would not wait for.
need_packages() {
    local missing apt=(env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=120)
    read -ra missing <<<"$(missing_packages "$@")"
    ((${#missing[@]} > 0)) || return 0
    type -P apt-get >/dev/null || die "install these packages (Debian's names) and run this again: ${missing[*]}"
    if ((EUID != 0)); then
        type -P sudo >/dev/null || die "packages are missing; as root, run: apt-get install ${missing[*]}"
        apt=(sudo "${apt[@]}")
    fi
    say "installing missing packages: ${missing[*]}"
    # One broken source of packages need not be one that we use.
    "${apt[@]}" update >&2 || say "could not update the lists of packages; trying with the present ones"
    "${apt[@]}" install -y --no-install-recommends "${missing[@]}" >/dev/null ||
        die "could not install: ${missing[*]}"
    read -ra missing <<<"$(missing_packages "$@")"
    ((${#missing[@]} == 0)) || die "installed, but still not found (check PATH and PKG_CONFIG_PATH): ${missing[*]}"
}

is_configured() {
    [[ -f $1/build.ninja ]]
}

# configure FOLDER OPTION...: makes it a unity build with those options. Meson speaks only if it fails.
configure() {
    local folder=$1 again=() log
    shift
    if is_configured "$folder"; then
        again=(--reconfigure)
    else
        # A set-up that failed has cached what it did not find.
        rm -rf "$folder/meson-private"
    fi
    log=$(meson setup "${again[@]}" -Dunity=on "$@" "$folder" "$root" 2>&1) || {
        echo "$log" >&2
        die "could not configure $folder"
    }
}

# Builds the command, and links it as FOLDER/gdi.
build_command() {
    ninja -C "$1" tools/gdi >&2
    ln -sfn tools/gdi "$1/gdi"
}
