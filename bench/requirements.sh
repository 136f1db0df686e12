# The section 'requirements' of bench/run, which sources this file.

# conjunction WORK FIRST SECOND PARAPET-ARGS...
conjunction() {
  local apart
  ours parapet "${@:4}" --threads 1 --prop "$2"
  apart=$cpu
  ours parapet "${@:4}" --threads 1 --prop "$3"
  apart=$(calc "print $apart + $cpu")
  ours parapet "${@:4}" --threads 1 --prop "$2 & $3"
  row "$1" "$(seconds "$apart")" "$(seconds "$cpu")" "$(ratio "$cpu" "$apart")"
}

requirements() {
  local watchdog=(field/watchdog.nm --const hang=1e-9,overrun=1e-6,dead=1e-3)
  local safe='P<=1e-8 [ F<=6000 "dangerous" ]' available='P<=1e-6 [ F<=6000 "false_trip" ]'
  local coap=(field/coap.nm --const JITTER=250,MAX_RETRANSMIT=4)
  local prompt='P>=0.99 [ F<=20000 "acked" ]' thrifty='R{"transmissions"}<=1.3 [ F "finished" ]'
  table 'Two requirements' question 'one by one, s' 'with &, s' ratio
  conjunction 'watchdog, map of the time-out' "$safe" "$available" \
    synth "${watchdog[@]}" --const stall=1e-9 --region '15<=WD<=200'
  conjunction 'watchdog, boxes over the time-out and seven decades' "$safe" "$available" \
    synth "${watchdog[@]}" --boxes --region '15<=WD<=200, 1e-12<=stall<=1e-5'
  conjunction 'watchdog, check' "$safe" "$available" check "${watchdog[@]}" --region '41<=WD<=79, stall<=1e-9'
  conjunction 'coap, map of time-out and loss' "$prompt" "$thrifty" \
    synth "${coap[@]}" --region 'loss<=0.3, 500<=ACK_TIMEOUT<=10000'
  conjunction 'coap, map of the time-out for all losses' "$prompt" "$thrifty" \
    synth "${coap[@]}" --forall loss --region 'loss<=0.1, 500<=ACK_TIMEOUT<=10000'
  conjunction 'coap, check' "$prompt" "$thrifty" check "${coap[@]}" --region 'loss<=0.1, 1801<=ACK_TIMEOUT<=5066'
}
