#!/bin/bash
# end_to_end.sh PARAPET EXAMPLES: runs the program as a user's script does. Each test_ function gets a fresh folder, and
# stops at its first command that fails.
set -u
program=$1
examples=$2
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

# In the geometric loop, Pmax of F "goal" is 1 - 2^-T.
loop=("$examples/geometric_loop/geometric_loop.nm" --prop 'Pmax>=0.9 [ F "goal" ]')
retry=("$examples/retransmission/retransmission.nm" "$examples/retransmission/retransmission.props")

# A walk on ever more locations, which no limit in these tests lets finish.
endless_model() {
  echo "mdp module m a:[0..2000000000]; b:[0..2000000000];
        [] a<2000000000 & b<2000000000 -> 1/3:(a'=a+1) + 2/3:(b'=b+1); endmodule" >endless.nm
  endless=(endless.nm --prop 'P<=0.5 [ F a=2000000000 ]')
}

# A cvc5 that never answers, and leaves its process id in the file solver. No sampled point refutes this claim.
silent_solver() {
  printf '#!/bin/sh\n[ $1 != --show-config ] || exec echo poly : yes\nread -r line\necho $$ >starting && mv starting solver\nexec sleep 600\n' >cvc5
  chmod +x cvc5
  PATH=$PWD:$PATH
  unanswered=(check "${retry[@]}" --const timeout=5 --region 'loss<=0.3' --method smt --solver cvc5)
}

# await COMMAND...: until it succeeds. The bound only keeps a failure from hanging.
await() {
  for _ in {1..3000}; do "$@" && return || sleep 0.02; done
  return 1
}
# A process that has ended may stay a zombie, if nobody reaps orphans.
solver_has_ended() { ! grep -qs '^State:.[^Z]' "/proc/$(<solver)/status"; }

# exits STATUS ARGUMENT...: runs the program, into the files out and err.
exits() {
  local status=0
  "$program" "${@:2}" >out 2>err </dev/null || status=$?
  [ $status = "$1" ]
}
has() { grep -qF -- "$2" "$1"; }
lacks() { ! has "$@"; }
is() { [ "$(cat "$1")" = "$2" ]; }
leaves_no_draft() { [ -z "$(find . -name '.parapet*')" ]; }

# Whether process $1 handles Ctrl-C, which is bit 1 of its mask of caught signals.
handles_ctrl_c() {
  [ "/proc/$1/exe" -ef "$program" ] && (($(sed -n 's/^SigCgt:.*\(.\)$/0x\1/p' "/proc/$1/status") & 2))
}

test_help_and_version_go_to_standard_output() {
  exits 0 --help
  has out 'Exit status'
  exits 0 --version
  grep -qE '^parapet [0-9]+\.[0-9]+\.[0-9]+$' out
  is err ''
}

test_the_status_follows_the_verdict() {
  exits 0 check "${loop[@]}" --region '4<=T<=9'
  exits 1 check "${loop[@]}" --region '3<=T<=9'
  [ "$(head -n 3 out)" = $'fails\n  witness: T=3\n  value:   7/8 = 0.875' ]
  exits 0 check "${loop[@]}" --region '3<=T<=9' --exists
}

test_a_refused_property_does_not_stop_the_others() {
  exits 2 value "${loop[@]}" --prop 'Pmax=? [ F nonsense ]' --const T=2
  has out '3/4 = 0.75'
  has err nonsense
}

test_errors_are_json_too() {
  exits 2 check --json --frobnicate
  has out '"message": "error: there is no option --frobnicate'
  exits 2 value absent.nm --json
  has out '"error"'
  has err absent.nm
}

test_the_log_leaves_the_answer_alone() {
  exits 0 value "${loop[@]}" --const T=2 -v
  is out '3/4 = 0.75'
  grep -qE '^\[[0-9:.]+ \+[0-9]+ms\] ' err
}

test_a_region_file_may_have_comments_and_joins_other_regions() {
  printf 'T>=2, // not too early\r\nT<=9 // no line end' >region.txt
  exits 1 check "${loop[@]}" --region @region.txt --region 'T>=3'
  has out 'T=3'
  exits 2 check "${loop[@]}" --region @absent.txt
  has err absent.txt
}

test_a_sweep_is_written_in_every_form() {
  exits 0 value "${loop[@]}" --const T=1:3 --csv t.csv --plot p.svg --report r.html
  [ "$(cut -d, -f5 t.csv | xargs)" = 'value 1/2 3/4 7/8' ]
  [ "$(grep -c '<circle' p.svg)" = 3 ]
  has r.html '--const T=1:3'
  leaves_no_draft
}

test_outputs_that_cannot_be_made_are_refused_before_any_work() {
  endless_model
  exits 2 check "${endless[@]}" --csv absent/t.csv
  has err "cannot write 'absent/t.csv'"
  exits 2 check "${endless[@]}" --csv .
  exits 2 check "${endless[@]}" --csv same --report ./same
  has err 'two options name it'
  exits 2 synth "${retry[@]}" --prop 'P>=0.9 [ F<=T "delivered" ]' --region 'T<=50, timeout<=9' --plot p.svg
  has err 'fix 1 of loss, timeout, T'
  exits 2 check "${loop[@]}" --const T=1:2 --certificate c.json
  has err 'needs one result'
  exits 2 value "${loop[@]}" --region 'T<=3' --strategy s.txt
  has err 'fix T'
}

test_an_input_is_never_overwritten() {
  cp "${loop[0]}" m.nm
  ln -s m.nm alias.csv
  exits 2 value m.nm "${loop[@]:1}" --const T=1 --csv alias.csv
  has err 'an input'
  cmp m.nm "${loop[0]}"
}

test_a_replaced_file_keeps_its_link_and_permissions() {
  echo old >real.csv
  chmod 600 real.csv
  ln -s real.csv link.csv
  exits 0 value "${loop[@]}" --const T=1 --csv link.csv
  [ -L link.csv ]
  [ "$(stat -c %a real.csv)" = 600 ]
  has real.csv 1/2
}

test_pipes_and_standard_output_are_written_in_place() {
  mkfifo pipe
  cat pipe >received &
  exits 0 value "${loop[@]}" --const T=1 --csv pipe
  wait
  has received 1/2
  echo before >log
  "$program" value "${loop[@]}" --const T=1 --csv /dev/stdout >>log
  is log "before"$'\n'"$(cat received)"
}

test_a_write_that_fails_leaves_the_old_file() {
  echo old >r.html
  (ulimit -f 1 && exits 2 value "${loop[@]}" --const T=1:3 --report r.html)
  has err "cannot write 'r.html'"
  is r.html old
  leaves_no_draft
}

test_a_full_disk_and_a_closed_pipe_are_errors() {
  local status=0
  "$program" value "${loop[@]}" --const T=1 >/dev/full 2>err || status=$?
  [ $status = 2 ]
  has err 'No space left'
  mkfifo pipe
  exec 3<>pipe 4>pipe 3<&-
  status=0
  "$program" --help >&4 2>err || status=$?
  [ $status = 2 ]
  has err 'Broken pipe'
}

test_a_strategy_is_written_at_the_witness() {
  exits 1 check "${loop[@]}" --region '3<=T<=9' --strategy s.txt
  has s.txt try
  exits 1 check "${loop[@]}" --region '3<=T<=9' --strategy s.dot
  has s.dot 'digraph strategy {'
  exits 0 check "${loop[@]}" --region '4<=T<=9' --strategy none.txt
  has err 'no strategy is written'
  [ ! -e none.txt ]
}

test_text_shows_a_short_run_and_names_the_option_for_a_long_one() {
  local question=("${loop[0]}" --const T=30)
  exits 1 check "${question[@]}" --prop 'P<=0.5 [ F "goal" ]'
  has out '1 step, with probability 0.5'
  exits 1 check "${question[@]}" --prop 'P<=0.5 [ F "goal" ]' --json
  lacks out trace
  echo "dtmc module m n : [0..30]; [] n<30 -> (n'=n+1); endmodule" >count.nm
  exits 1 check count.nm --prop 'P<=0.5 [ F n=30 ]'
  has out '--trace shows'
  exits 1 check count.nm --prop 'P<=0.5 [ F n=30 ]' --trace
  has out '30 steps'
}

# With timeout=6 there are three attempts, so the border is the cube root of 0.01.
test_a_cell_with_a_rounded_border_can_be_pasted_into_a_region() {
  exits 0 synth "${retry[@]}" --const timeout=6
  has out 'loss<=~0.2154'
  exits 0 check "${retry[@]}" --const timeout=6 --region 'loss<=~0.2154'
  exits 1 check "${retry[@]}" --const timeout=6 --region 'loss>=~0.2155' --exists
}

test_a_limit_gives_unknown_and_no_progress_off_a_terminal() {
  endless_model
  exits 3 check "${endless[@]}" --time-limit 0.7
  has out 'time limit'
  is err ''
  exits 3 check "${endless[@]}" --memory-limit 100 --json
  has out 'memory limit'
}

# Stops the program for a tenth of a second after every few milliseconds, as a very busy machine would. It starts out
# stopped, so it cannot end before the first pause.
run_paused() {
  (kill -STOP $BASHPID && exec "$program" "$@" >paused 2>&1 </dev/null) &
  local process=$! pauses=0
  until [[ $(</proc/$process/stat) == *') T '* ]]; do sleep 0.01; done
  while kill -CONT $process 2>/dev/null && ((++pauses < 40)) && sleep 0.002 && kill -STOP $process 2>/dev/null; do
    sleep 0.1
  done
  wait $process
}

test_a_paused_run_on_more_threads_prints_the_same_bytes() {
  local region='0.01<=loss<0.5, 1<=timeout<=30' question
  for question in value synth 'synth --boxes --coverage 0.999' 'synth --forall loss' 'optimize --minimize'; do
    # shellcheck disable=SC2086
    set -- $question "${retry[0]}" --prop 'P>=0.9 [ F<=120 "delivered" ]' --region "$region" --json
    "$program" "$@" --threads 1 >quiet 2>&1
    run_paused "$@" --threads 3
    cmp quiet paused
  done
}

test_a_terminal_shows_progress_and_erases_it_before_the_answer() {
  endless_model
  TERM=xterm SHELL=/bin/bash script -qc "$(printf '%q ' "$program" check "${endless[@]}" --time-limit 2)" /dev/null >out </dev/null
  grep -qE $'\r\e\\[K[0-9]+ s  [a-z0-9]' out
  has out $'\r\e[Kunknown'
}

test_no_solver_outlives_a_time_limit() {
  silent_solver
  exits 3 "${unanswered[@]}" --time-limit 2
  has out 'time limit'
  [ -s solver ]
  solver_has_ended
}

test_no_solver_outlives_the_program_however_that_ends() {
  silent_solver
  for signal in INT TERM KILL; do
    "$program" "${unanswered[@]}" >out 2>err &
    await test -s solver
    kill -$signal $!
    wait $! 2>/dev/null || true
    await solver_has_ended
    rm solver
  done
}

test_the_time_limit_ends_a_read_that_never_returns() {
  mkfifo silent.nm
  exits 3 value silent.nm --time-limit 0.1 --json
  has out 'the time limit was reached'
}

test_ctrl_c_prints_what_is_known() {
  endless_model
  local status=0
  "$program" check "${endless[@]}" --json >out 2>err &
  await handles_ctrl_c $!
  kill -INT $!
  wait $! || status=$?
  [ $status = 3 ]
  has out interrupted
}

test_a_second_ctrl_c_ends_the_program_at_once() {
  mkfifo silent.nm
  local status=0
  "$program" value silent.nm >out 2>err &
  exec 3>silent.nm
  kill -INT $!
  while sleep 0.2 && kill -INT $! 2>/dev/null; do :; done
  wait $! || status=$?
  [ $status = 130 ]
}

test_memory_that_the_system_refuses_ends_with_a_message() {
  # A sanitizer reserves more address space than any limit allows.
  if grep -q __asan_init "$program"; then return; fi
  endless_model
  (ulimit -v 300000 && exits 3 check "${endless[@]}" --json)
  has out memory
}

failures=0
for test in $(compgen -A function test_); do
  mkdir "$scratch/$test"
  (
    cd "$scratch/$test" || exit
    set -eE
    trap 'echo "FAILED: $test, line ${BASH_LINENO[0]}/$LINENO: $BASH_COMMAND"; tail -n 20 out err 2>/dev/null' ERR
    "$test"
  )
  [ $? = 0 ] || ((++failures))
done
echo "$failures of $(compgen -A function test_ | wc -l) tests failed."
[ $failures = 0 ]
