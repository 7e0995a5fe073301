# Bash completion for gdi. The subcommands and flags come from the command's own help, so that the two cannot differ.
# shellcheck shell=bash

_gdi() {
    local command=${1/#\~\//$HOME/} current=$2 previous=$3 help word words='' path=()
    COMPREPLY=()
    help=$("$command" --help 2>/dev/null) || return 0
    for word in "${COMP_WORDS[@]:1:COMP_CWORD-1}"; do
        [[ $word == -- ]] && return 0
        if _gdi_subcommands "$help" | grep -qxF -- "$word"; then
            path+=("$word")
            help=$("$command" "${path[@]}" --help 2>/dev/null)
        fi
    done

    # A flag's line is its names, a placeholder if it takes a value, and a text that may end in ": this, that".
    local takes_value="^  (-[a-z],)?$previous(,--[a-z-]+)? [^ ]" line
    if [[ $previous =~ ^-[a-z-]+$ ]] && line=$(grep -E -- "$takes_value" <<<"$help"); then
        words=$(sed -En 's/ \(default: .*\)$//; s/.*: ([a-z0-9-]+(, [a-z0-9-]+)+)$/\1/p' <<<"$line" | tr -d ,)
    elif [[ $current == -* ]]; then
        words=$(sed -En 's/^  (-[^ ]+).*/\1/p' <<<"$help" | tr , ' ')
    else
        words=$(_gdi_subcommands "$help")
    fi
    IFS=$'\n' read -rd '' -a COMPREPLY <<<"$(compgen -W "$words" -- "$current")" || true
}

_gdi_subcommands() {
    sed -En '/^Subcommands:/,/^$/s/^  ([a-z][a-z0-9-]*).*/\1/p' <<<"$1"
}

complete -o default -F _gdi gdi
