# The section `timing` of bench/run, which sources it. IMITATOR names that program, if it is at hand.

# twin MODEL UNBOUNDED-PARAMETERS PARAPET-OPTIONS...: where is "bad" unreachable?
twin() {
  local question=(synth "timing/$1.nm" --prop 'P<=0 [ F "bad" ]' "${@:3}") ends= name theirs= speedup=
  for name in $2; do ends+=${ends:+,}"$name<=1000000"; done
  ours parapet "${question[@]}" --region "$ends"
  local bounded=$cpu
  if [ -n "${IMITATOR:-}" ]; then
    once "$IMITATOR" "timing/$1.imi" "timing/$1.imiprop" -output-prefix "$scratch/$1"
    [ $status = 0 ] || [ $status = 137 ] || complain "IMITATOR fails on $1"
    theirs=$cpu
  fi
  ours parapet "${question[@]}"
  if [ -n "$theirs" ]; then
    calc "print $theirs / $cpu" >>"$scratch/ratios"
    speedup=$(ratio "$theirs" "$cpu") theirs=$(peer_seconds "$theirs")
  fi
  row "$1" "$(wc -w <<<"$2")" "$(seconds "$cpu")" "$theirs" "$speedup" "$(seconds "$bounded")" "$(ratio "$bounded" "$cpu")"
}

timing() {
  rm -f "$scratch/ratios"
  table 'Many clock parameters' model parameters 'Parapet, s' 'IMITATOR, s' ratio 'with ends of a million, s' 'over none'
  twin fischer4 'a b'
  twin coffee 'p1 p2 p3' --allow-timelocks
  twin retransmission 'TD T1 TR SYNC' --allow-timelocks --region 'TD>=1, T1>=1, TR>=1, SYNC>=1'
  twin root_contention 'fmin fmax smin smax delay' --allow-timelocks --region 'fmin<=fmax, fmax<smin, smin<=smax'
  twin train_gate 'a b c d e f' --allow-timelocks --region 'a<=b, c<=d, e<=f'
  twin fischer_own3 'a1 b1 a2 b2 a3 b3'
  twin flipflop 'tSetup tHold tLO tHI uhi vhi whi qhi' --allow-timelocks --const ulo=7,vlo=5,wlo=8,qlo=3 \
    --region 'tSetup<=tLO, tHold<=tHI, 7<=uhi, 5<=vhi, 8<=whi, 3<=qhi'
  twin jobshop 'd11 d12 d13 d14 d21 d22 d23 d24 D'
  twin pipeline 'u1 u2 u3 u4 u5 u6 u7 u8 u9 u10 u11 D'
  [ -z "${IMITATOR:-}" ] || geometric_mean

  local acked=(--prop 'P>=0.99 [ F<=20000 "acked" ]' --const loss=0.1,MAX_RETRANSMIT=4 --region '500<=ACK_TIMEOUT<=10000')
  table 'Maps over wide ranges' map s MiB
  alone 'coap, time-out and jitter' synth field/coap.nm "${acked[@]}" --region '0<=JITTER<=1250'
  alone 'coap_factor, a time-out under floor' synth field/coap_factor.nm "${acked[@]}"
  alone 'lease, length and guard' synth field/lease.nm --prop 'P<=0 [ F "two_holders" ]' \
    --const RENEW=3000,PPM=500,loss=0.01 --region '5000<=LEASE<=15000, 0<=GUARD<=1000'
  alone 'heartbeat, period and time-out' synth field/heartbeat.nm --prop 'P<=1e-4 [ F<=1000 "needless" ]' \
    --const loss=0.01 --region '20<=HB<=100, 150<=TMIN<=300'
  alone 'ble, the advertising interval' synth field/ble.nm --prop 'P>=0.9 [ F<=3000 "found" ]' \
    --const loss=0.1,WINDOW=30,INTERVAL=300 --region '20<=ADV<=500'
}
