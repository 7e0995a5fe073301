# shellcheck shell=bash
# What the scripts share: installing packages and configuring build folders. Source it.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd -P)
# Has a folder for each package that is unpacked and not installed.
unpacked=${XDG_CACHE_HOME:-${HOME:-/root}/.cache}/gdi-fabric/packages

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
        header:*) printf '#if !__has_include(<%s>)\n#error\n#endif\n' "${1#*:}" | c++ -E -x c++ - &>/dev/null ;;
        file:*) compgen -G "${1#*:}" >/dev/null ;;
        *) die "tools/packages.txt has the unknown proof \"$1\"" ;;
    esac
}

# missing_packages GROUP...: prints their names on one line.
missing_packages() {
    local group package proof
    while read -r group package proof; do
        if [[ -n $group && " $* " == *" $group "* && $proof != unpacked ]] && ! is_present "$proof"; then
            printf '%s ' "$package"
        fi
    done <"$root/tools/packages.txt"
}

# packages_to_unpack GROUP...: prints the names of those that are not unpacked yet, one to a line.
packages_to_unpack() {
    local group package proof
    while read -r group package proof; do
        if [[ " $* " == *" $group "* && $proof == unpacked && ! -d $unpacked/$package ]]; then
            echo "$package"
        fi
    done <"$root/tools/packages.txt"
}

# Runs none of the package's scripts, so it starts no daemon and leaves the boot loader alone.
unpack() {
    local real=$1 draft status=0
    # A kernel's package only depends on the one that has the files.
    [[ $1 != linux-image-* ]] || real=$(apt-cache depends "$1" | sed -n 's/^ *Depends: \(linux-image-.*\)/\1/p')
    [[ -n $real ]] && mkdir -p "$unpacked" && draft=$(mktemp -d "$unpacked/.draft-XXXXXX") || return
    (cd "$draft" && apt-get -qq -o APT::Sandbox::User=root download "$real" && dpkg-deb -x ./*.deb files) || status=1
    # Another script may have been quicker.
    ((status != 0)) || mv -T "$draft/files" "$unpacked/$1" 2>/dev/null || [[ -d $unpacked/$1 ]] || status=1
    rm -rf "$draft"
    return "$status"
}

# need_packages GROUP...: gets what is missing from those groups of tools/packages.txt, or lists it and exits.
need_packages() {
    local package
    install_packages "$@"
    [[ -z $(packages_to_unpack "$@") ]] || ((EUID != 0)) || apt-get -qq update >&2 || true
    for package in $(packages_to_unpack "$@"); do
        say "unpacking $package into $unpacked"
        unpack "$package" >&2 || say "could not unpack $package (try apt-get update); tests that need it are skipped"
    done
}

# It uses no process substitution, which the shell would not wait for.
install_packages() {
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
