# The section `storm` of bench/run, which sources it. STORMPY names a Python that has stormpy; without it, Parapet runs
# alone. ROWS is a regular expression that picks rows by their first two columns, as in ROWS='optimum|witness rover8'.

# storm_at_its_best PARAPET-ARGS...: sets best_cpu, best_mib, setting and answers. The second setting is stopped once it
# has taken as long as the first. Which is first is only a guess at the faster one.
storm_at_its_best() {
  local settings=(bisimulation plain) each taken verdict allowed=$limit limit=$((2 * limit))
  [[ $2 != *.jani ]] || settings=(plain bisimulation)
  [[ $* != *--exists* ]] || settings=(plain) # Its gradient descent refuses the weights of a minimised chain.
  best_cpu=$allowed best_mib= setting= answers=open
  for each in "${settings[@]}"; do
    once "$STORMPY" "$root/bench/storm.py" "$scratch/answer" "$@" --limit "$best_cpu" $([ $each = plain ] || echo --$each)
    [ $status != $((128 + $(kill -l PROF))) ] || continue
    read -r taken verdict < <(tail -n 1 "$scratch/out")
    [ $status = 0 ] || { complain "Storm ($each) on $*: ${verdict:-} $(tail -n 1 "$scratch/err")" && answers=DIFFER && continue; }
    [ $answers != open ] || answers=$verdict
    calc "exit !($taken < $best_cpu)" || continue
    best_cpu=$taken best_mib=$mib setting=$each
  done
}

# against_storm WORK INSTANCE PARAPET-ARGS...: the ratio counts for the kind of work in $kind.
against_storm() {
  [[ "$1 $2" =~ ${ROWS:-.} ]] || return 0
  ours parapet "${@:3}" --threads 1
  local own_cpu=$cpu own_mib=$mib best_cpu best_mib setting answers
  [ -n "${STORMPY:-}" ] || { row "$1" "$2" "$(seconds "$cpu")" '' '' "$mib" '' '' '' && return; }
  once "$bin/parapet" "${@:3}" --json
  mv "$scratch/out" "$scratch/answer"
  storm_at_its_best "${@:3}"
  calc "print \"$kind|\" $best_cpu / $own_cpu" >>"$scratch/ratios"
  row "$1" "$2" "$(seconds "$own_cpu")" "$(peer_seconds "$best_cpu")" "$(ratio "$best_cpu" "$own_cpu")" "$own_mib" \
    "$best_mib" "$setting" "$answers"
}

# between LOWER UPPER NAME...: a region.
between() {
  local name text=
  for name in "${@:3}"; do text+="${text:+, }$1<=$name<=$2"; done
  echo "$text"
}

# These set $model to a file with its constants and its region.
use_brp() { model=(parametric/brp.pm --const "N=$1,MAX=5" --region "$(between "$2" 0.99 pK pL)"); }
use_crowds() { model=(parametric/crowds.pm --const "TotalRuns=5,CrowdSize=$1" --region "$(between 0.1 0.9 PF badC)"); }
use_nand() { model=(parametric/nand.pm --const "N=$1,K=$2" --region "$(between 0.01 0.99 perr prob1)"); }
use_coin2() { model=(parametric/coin2.nm --const "K=$1" --region "$(between 0.2 0.8 p q)"); }
use_coin4() { model=(parametric/coin4.nm --const "K=$1" --region "$(between 0.2 0.8 p q r s)"); }
use_rover() { model=("field/rover$1.pm" --region "$(between 0.05 0.95 $(seq -f p%g 0 $(($1 - 1))))"); }

lost='[ F s=5 ]' observed='[ F observe0>1 ]' reliable='[ F s=4 & z/N<0.1 ]' home='[ F "home" ]'
all_heads='[ F "finished" & "all_coins_equal_1" ]' disagreed='[ F "finished" & !"agree" ]'

storm_regions() {
  local kind='boxes, solution functions and region proofs' model size
  map() { against_storm "boxes to $1%" "$2" synth "${model[@]}" --prop "$3" --boxes --coverage "0.$1"; }
  function_of() { against_storm 'solution function' "$1" value "${model[@]}" --prop "P=? $2"; }
  for size in 256 4096; do use_brp $size 0.1 && map 99 "brp, N=$size" "P<=0.5 $lost"; done
  for size in 10 15; do use_crowds $size && map 99 "crowds of $size" "P<=0.5 $observed"; done
  for size in 10 25; do use_nand $size 5 && map 95 "nand, N=$size, K=5" "P>=0.05 $reliable"; done
  for size in 2 32; do use_coin2 $size && map 95 "coin2, K=$size" "P>=0.25 $all_heads"; done
  use_coin4 2 && map 80 'coin4, K=2' "P>=0.25 $all_heads"
  use_brp 256 0.1 && function_of 'brp, N=256' "$lost"
  use_crowds 15 && function_of 'crowds of 15' "$observed"
  use_nand 20 2 && function_of 'nand, N=20, K=2' "$reliable"
  use_brp 4096 0.9 && against_storm 'region proof' 'brp, N=4096' check "${model[@]}" --prop "P<=0.2 $lost"
}

storm_optima() {
  local kind=optima model
  maximum() { against_storm "optimum to $1" "$2" optimize "${model[@]}" --prop "$3" --maximize --precision "$1"; }
  use_brp 256 0.8 && maximum 1e-4 'brp, N=256' "P=? $lost"
  use_crowds 10 && maximum 1e-4 'crowds of 10' "P=? $observed"
  use_coin2 2 && maximum 1e-3 'coin2, K=2' "Pmax=? $disagreed"
  use_nand 10 5 && maximum 1e-3 'nand, N=10, K=5' "P=? $reliable"
  use_coin4 2 && maximum 1e-2 'coin4, K=2' "Pmax=? $disagreed"
  use_rover 4 && maximum 1e-2 rover4 "P=? $home"
}

storm_witnesses() {
  local kind=witnesses model
  reach() { use_rover "$1" && against_storm witness "rover$1 for $2" check "${model[@]}" --prop "P>=$2 $home" --exists; }
  reach 8 0.33
  reach 40 0.55
  reach 200 0.8
}

storm_values() {
  local kind=values
  # bounds MODEL PROPERTY [CONSTANTS]
  bounds() { against_storm value "$1, $2${3:+, $3}" value "qcomp/$1.jani" --prop "$2" ${3:+--const "$3"} --precision 1e-6; }
  bounds crowds positive TotalRuns=6,CrowdSize=15
  bounds coupon.7-3 collect_all B=5
  bounds zeroconf correct_max N=1000,K=4,reset=false
  bounds zenotravel.4-2-2 goal
  bounds ij.20 stable
  bounds consensus.6 c2 K=2
  bounds csma.3-4 all_before_max
  bounds echoring MaxOffline1 ITERATIONS=50
}

storm() {
  local limit=40
  rm -f "$scratch/ratios"
  table Storm work instance 'Parapet, s' 'Storm, s' ratio 'Parapet, MiB' 'Storm, MiB' "Storm's setting" answers
  storm_regions
  storm_optima
  storm_witnesses
  storm_values
  [ -f "$scratch/ratios" ] || return 0
  table 'Ratios to Storm' rows 'geometric mean' least
  awk -F'|' '!($1 in count) { kinds[++n] = $1; least[$1] = $2 }
    { count[$1]++; sum[$1] += log($2); if ($2 < least[$1]) least[$1] = $2 }
    END { for (i = 1; k = kinds[i]; i++) printf "| %s | %.1f | %.1f |\n", k, exp(sum[k] / count[k]), least[k] }' "$scratch/ratios"
}
