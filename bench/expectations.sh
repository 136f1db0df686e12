# The section 'expectations' of bench/run, which sources this file.

# expected NAME MODEL GOAL CONSTANTS: the greatest expected time. PRISM needs a reward structure for it, and the strict
# guard of csma_abst closed. Its iteration stops far from the value here.
expected() {
  local tolerance=1e-3
  printf '%s\nrewards "elapsed" true : 1; endrewards\n' "$(sed 's/y<sigma/y<=sigma/' "$2")" >"$scratch/$1.nm"
  against_prism "$1${4:+, $4}" digital '' "$scratch/$1.nm" "R{\"elapsed\"}max=? [ F \"$3\" ]" "$4"
}

# magnified NAME MODEL GOAL CONSTANTS LARGER-CONSTANTS: the bounds that are literals in the model grow too.
magnified() {
  local question=(--prop "Tmax=? [ F \"$3\" ]" --json) small
  ours parapet value "$2" "${question[@]}" --const "$4"
  small=$cpu
  sed -E 's/\b([xy][<>]?=[0-9]+)/\1000/g; s/ADV\+d/ADV+1000*d/g' "$2" >"$scratch/larger.nm"
  ours parapet value "$scratch/larger.nm" "${question[@]}" --const "$5"
  row "$1" "$(seconds "$small")" "$(seconds "$cpu")" "$(ratio "$cpu" "$small")"
}

expectations() {
  local coap=loss=0.1,ACK_TIMEOUT=2000,JITTER=250,MAX_RETRANSMIT=4 ble=loss=0.1,ADV=100,WINDOW=30,INTERVAL=300
  prism_table 'Expected times'
  expected coap field/coap.nm finished $coap
  expected ble field/ble.nm found $ble
  expected firewire_abst $firewire done delay=360
  expected csma_abst prism/csma_abst/csma_abst.nm done K=1
  expected zeroconf prism/zeroconf/zeroconf.nm done ''
  geometric_mean
  table 'Expected time with six clocks' instance 'Parapet, s' MiB value
  ours parapet value prism/firewire/firewire.nm --prop 'Tmax=? [ F "done" ]' --const delay=360 --json
  row 'firewire, delay=360' "$(seconds "$cpu")" "$mib" "$(approximation)"
  table 'Constants a thousand times as large' model 'as they are, s' 'larger, s' ratio
  magnified coap field/coap.nm finished $coap loss=0.1,ACK_TIMEOUT=2e6,JITTER=250e3,MAX_RETRANSMIT=4,RTT_MIN=2e5,RTT_MAX=18e5
  magnified ble field/ble.nm found $ble loss=0.1,ADV=1e5,WINDOW=3e4,INTERVAL=3e5
  magnified firewire_abst $firewire done delay=360 \
    delay=360e3,rc_fast_min=760e3,rc_fast_max=850e3,rc_slow_min=1590e3,rc_slow_max=1670e3
  magnified csma_abst prism/csma_abst/csma_abst.nm done K=1 K=1,sigma=26e3,lambda=808e3
  magnified zeroconf prism/zeroconf/zeroconf.nm done '' ''
}
