#!/bin/bash
# runner_test.sh BIN: the test of the documents accepts a true transcript, and no other.
set -u
runner=$(dirname -- "$(readlink -f -- "$0")")/run_documents.sh
bin=$(readlink -f -- "$1")
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch" || exit
status=0

# expect STATUS WHAT LINE...
expect() {
  printf '%s\n' '```console' "${@:3}" '```' >page.md
  bash "$runner" "$bin" page.md >log
  [ $? = "$1" ] || { echo "FAILED: $2" && cat log && status=1; }
}

expect 0 'a wildcard stands for any lines' '$ seq 5' 1 ... 4 ... 5
expect 0 'a command continues, and leaves its status' '$ sh -c \' '  "exit 3"' '$ echo $?' 3
expect 1 'a wrong line is noticed' '$ seq 2' 1 3
expect 1 'a line too many is noticed' '$ seq 2' 1
expect 1 'a missing line is noticed after a wildcard' '$ seq 2' ... 3
expect 1 'an error that is not shown is noticed' '$ echo oh >&2'
expect 1 'a page with no command does not pass' 'text'
exit $status
