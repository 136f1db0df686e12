#!/bin/bash
# program.sh BIN STORED: the two programs, as a CI job would use them.
set -u
export PATH=$1:$PATH
stored=$2
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch" || exit
failed=0

# expect STATUS PATTERN COMMAND...
expect() {
  local status=$1 pattern=$2
  shift 2
  "$@" >output 2>&1
  local got=$?
  [ $got = "$status" ] && grep -q -e "$pattern" output && return
  echo "FAILED: $* gave $got, not $status with '$pattern':"
  cat output
  failed=1
}

files=("$stored/ping.nm" "$stored/ping.props")
expect 0 holds parapet check "${files[@]}" --region '0.5<=p<=0.9, 1<=W<=2' --certificate proof.json
expect 0 'is valid' parapet-verify proof.json "${files[@]}" --expect holds
pinned=(parapet-verify proof.json "${files[@]}" --command check --prop 1 --region '0.5<=p<=0.9')
echo '1<=W<=2, // whole time units' >region.txt
expect 0 'is valid' "${pinned[@]}" --region @region.txt
expect 1 'another region' "${pinned[@]}"
expect 1 'no properties file' parapet-verify proof.json "${files[0]}" --command check --prop 'P>=0.87 [ F<=T "done" ]' \
  --region '0.5<=p<=0.9, 1<=W<=2'
expect 2 'needs --command' parapet-verify proof.json --region 'W<=2'
expect 1 'not fails' parapet-verify --expect=fails proof.json
expect 1 'not about' parapet-verify "$stored/tight.json" "${files[0]}"
expect 3 'Not proved' parapet-verify "$stored/solver_step.json"
expect 0 'is valid' parapet-verify "$stored/solver_step.json" --solver-cmd 'z3 -T:20 -in'

# Every W meets this threshold, so there is no greatest one to prove.
expect 3 'no finite optimum' parapet optimize "${files[0]}" --maximize --objective W --prop 'P>=1 [ F heard ]' \
  --const p=1/2 --region 'W>=1' --certificate none.json
expect 2 none.json parapet-verify none.json

expect 0 usage parapet-verify --help
expect 2 'no option' parapet-verify "$stored/solver_step.json" --help
expect 2 'one to three files' parapet-verify
expect 2 'needs a value' parapet-verify proof.json --expect
expect 2 'given twice' parapet-verify proof.json --expect fails --expect holds
expect 2 'positive whole number' parapet-verify proof.json --time-limit 0
expect 2 'cannot read' parapet-verify .
expect 2 missing.nm parapet-verify proof.json missing.nm
exit $failed
