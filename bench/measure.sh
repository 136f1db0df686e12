# Timing of whole processes, and the arithmetic of the tables. It is sourced, with $scratch set to a folder of its own.

limit=90

calc() { awk "BEGIN { $* }"; }
ratio() { calc "r = $1 / $2; printf (r >= 100 ? \"%.0f\" : r >= 10 ? \"%.1f\" : \"%.2f\"), r"; }
seconds() { calc "s = $1; printf (s >= 10 ? \"%.1f\" : s >= 1 ? \"%.2f\" : \"%.3f\"), s"; }
row() { (IFS='|'; printf '|%s|\n' "$*" | sed 's/|/ | /g; s/^ //; s/ $//'); }

# table TITLE COLUMN...
table() {
  printf '\n## %s\n\n' "$1"
  shift
  row "$@"
  row "${@/*/---}"
}

complain() {
  echo "bench: $*" >&2
  touch "$scratch/failed"
}

# once COMMAND...: sets cpu (user and system), wall, mib and status. The output is in $scratch/out.
# A run is stopped at the limit of CPU time, and then counts as that.
once() {
  local TIMEFORMAT='%3U %3S %3R' user system
  { time /usr/bin/time -f %M -o "$scratch/memory" prlimit --cpu=$limit "$@" >"$scratch/out" 2>"$scratch/err"; } \
    2>"$scratch/time"
  status=$?
  read -r user system wall < <(tail -n 1 "$scratch/time")
  cpu=$(calc "print $user + $system")
  mib=$(calc "printf \"%.0f\", $(tail -n 1 "$scratch/memory") / 1024")
  if [ $status = 137 ]; then cpu=$limit wall=$limit mib=; fi
}

# ours PROGRAM ARGS...: likewise, but the mean of as many runs as fill a second. The first is for the memory.
# A status other than 0 is a failure, unless it is $tolerated.
ours() {
  local TIMEFORMAT='%3U %3S %3R' command=("$bin/$1" "${@:2}") runs user system i
  once "${command[@]}"
  [ $status = 0 ] || [ $status = "${tolerated:-}" ] || complain "status $status of $*: $(tail -n 1 "$scratch/err")"
  runs=$(calc "print int(1 / ($wall + 0.005))")
  [ "$runs" -gt 1 ] || return 0
  { time for ((i = 0; i < runs; i++)); do "${command[@]}" >/dev/null 2>&1; done; } 2>"$scratch/time"
  read -r user system wall <"$scratch/time"
  cpu=$(calc "print ($user + $system) / $runs")
  wall=$(calc "print $wall / $runs")
}

# peer ARGS...: runs PRISM. If it fails, it has no time to compare with.
peer() {
  once "$prism" -javamaxmem 8g "$@"
  [ $status = 137 ] || { [ $status = 0 ] && ! grep -q '^Error' "$scratch/out"; }
}

peer_seconds() { if [ "$1" = $limit ]; then echo "stopped at $limit"; else seconds "$1"; fi; }
