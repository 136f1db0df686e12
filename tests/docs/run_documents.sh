#!/bin/bash
# run_documents.sh BIN [FILE.md...]: runs each `$ ` command in the ```console blocks of the files, by default of all the
# project's documents, and compares what it prints with what the block shows. Start it in the project's folder.
#
# - A line that ends in a backslash continues the command. An output line `...` stands for any lines, or none.
# - Standard output and standard error are compared together. A `$ echo $?` sees the status of the command before it.
# - Each file gets a shell of its own, in a scratch copy of examples/ and docs/. The README of an example starts in
#   that example's folder, and any other file at the top.
# - `parapet`, `parapet-verify`, `build/bin/...` and `scripts/run` are the programs in BIN.
set -u
shopt -s nullglob
bin=$(readlink -f -- "$1")
shift
documents=("$@")
[ $# -gt 0 ] || documents=(README*.md docs/*.md examples/*/README.md)
project=$PWD
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
export PATH=$bin:$PATH

# Whether the lines of $actual from number $2 on match those of $expected from number $1 on.
matches() {
  local shown=$1 printed=$2
  while ((shown < ${#expected[@]})); do
    if [[ ${expected[shown]} =~ ^\ *\.\.\.$ ]]; then
      for (( ; printed <= ${#actual[@]}; ++printed)); do matches $((shown + 1)) $printed && return; done
      return 1
    fi
    ((printed < ${#actual[@]})) && [ "${expected[shown]}" = "${actual[printed]}" ] || return 1
    ((++shown, ++printed))
  done
  ((printed == ${#actual[@]}))
}

with_status() { return "$1"; }

run_pending_command() {
  [ -n "$command" ] || return 0
  with_status "$last_status"
  eval "$command" >"$scratch/output" 2>&1 </dev/null
  last_status=$?
  mapfile -t actual <"$scratch/output"
  if ! matches 0 0; then
    printf '%s:%s: the output differs (< shown, > printed)\n$ %s\n' "$document" "$command_line" "$command"
    diff <([ ${#expected[@]} = 0 ] || printf '%s\n' "${expected[@]}") "$scratch/output"
    mismatch=1
  fi
  echo >>"$scratch/commands"
  command=
}

enter_scratch_copy() {
  local copy
  copy=$(mktemp -d -p "$scratch") && mkdir "$copy/scripts" "$copy/build" || exit
  ln -s "$bin" "$copy/build/bin"
  ln -s "$bin/parapet" "$copy/scripts/run"
  for folder in examples docs; do [ ! -d "$project/$folder" ] || cp -r "$project/$folder" "$copy"; done
  cd "$copy" || exit
  [[ $document != examples/* ]] || cd "${document%/*}" || exit
}

run_document() (
  document=$1 inside='' command='' last_status=0 mismatch=0 number=0
  mapfile -t lines <"$document" || exit
  enter_scratch_copy
  for line in "${lines[@]}"; do
    ((++number))
    if [ -z "$inside" ]; then
      [ "$line" != '```console' ] || inside=yes
    elif [[ $command == *\\ ]]; then
      command+=$'\n'$line
    elif [ "$line" = '```' ]; then
      run_pending_command
      inside=
    elif [[ $line == '$ '* ]]; then
      run_pending_command
      command=${line#'$ '} command_line=$number expected=()
    else
      expected+=("$line")
    fi
  done
  run_pending_command
  exit $mismatch
)

status=0
for document in "${documents[@]}"; do run_document "$document" || status=1; done
[ -s "$scratch/commands" ] || { echo "No command was found." && exit 1; }
echo "$(wc -l <"$scratch/commands") commands were run."
exit $status
