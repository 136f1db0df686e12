# Completes the arguments of parapet and parapet-verify. The words come from the program's own --help.
_parapet() {
  local program=$1 word=$2 previous=$3 help words=
  if [[ $program == *-verify ]]; then
    help=$("$program" --help 2>/dev/null)
  elif ((COMP_CWORD == 1)); then
    words="--help --version $("$program" --help 2>/dev/null | sed -n '/^Commands:/,/^$/s/^  \([a-z]*\) .*/\1/p')"
  else
    help=$("$program" "${COMP_WORDS[1]}" --help 2>/dev/null)
  fi
  if [[ -z $words && $word == -* ]]; then
    words=$(sed -n 's/^  \(-[a-z],\)\?\(--[a-z-]*\).*/\2/p' <<<"$help")
  elif [[ -z $words && $previous =~ ^--[a-z-]+$ ]]; then
    words=$(sed -n "s/^  $previous \([a-z0-9]*|[a-z0-9|]*\).*/\1/p" <<<"$help" | tr '|' ' ')
  fi
  # With no reply, bash offers the names of files.
  mapfile -t COMPREPLY < <(compgen -W "$words" -- "$word")
}
complete -o default -F _parapet parapet parapet-verify
