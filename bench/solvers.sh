# The section `solvers` of bench/run, which sources this file after storm.sh.

# sentence WORK PARAPET-ARGS...: elapsed seconds, since cvc5 is a process of its own. With no launcher, PATH has the cvc5.
sentence() {
  local columns=() verdict= solver launcher
  for solver in z3: "cvc5:$bin/parapet-cvc5" cvc5:; do
    launcher=${solver#*:}
    PARAPET_CVC5_LAUNCHER=$launcher once "$bin/parapet" check "${@:2}" --method smt --solver "${solver%%:*}" --time-limit 5
    [ $status != 3 ] || { columns+=(-) && continue; }
    [ $status -le 1 ] && [ "${verdict:=$(head -n 1 "$scratch/out")}" = "$(head -n 1 "$scratch/out")" ] ||
      complain "$solver has status $status on $1"
    columns+=("$(seconds "$wall")")
  done
  row "$1" "$verdict" "${columns[@]}"
}

solvers() {
  table Solvers sentence verdict 'Z3, s' "cvc5 of its makers, s" 'cvc5 on PATH, s'
  local model size bound
  for size in 2 8; do
    for bound in 0.001 0.9; do
      sentence "brp, N=$size, at most $bound" parametric/brp.pm --const "N=$size,MAX=2" --prop "P<=$bound $lost" \
        --region "$(between 0.8 0.99 pK pL)"
    done
  done
  for bound in 0.5 0.99; do
    sentence "crowds (3, 5), at most $bound" parametric/crowds.pm --const TotalRuns=3,CrowdSize=5 \
      --prop "P<=$bound $observed" --region "$(between 0.1 0.7 PF badC)"
  done
  use_nand 2 1 && sentence 'nand, N=2, at least 0.05' "${model[@]}" --prop "P>=0.05 $reliable"
  use_coin2 2 && sentence 'coin2, K=2, at least 0.25' "${model[@]}" --prop "P>=0.25 $all_heads"
}
