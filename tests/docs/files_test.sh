#!/bin/bash
# files_test.sh PARAPET: the files that the documents link to or name exist, and their picture is the one that Parapet draws.
set -u
status=0
for document in README.md CONTRIBUTING.md encodings/README.md docs/*.md examples/README.md examples/*/README.md; do
  for link in $(grep -oP '\]\(\K(?!https?:)[^)#]+' "$document"); do
    [ -e "$(dirname "$document")/$link" ] || { echo "$document links to $link, which is missing" && status=1; }
  done
  for path in $(grep -oP '`\K(src|include|encodings|scripts|tests)/[\w/.]+(?=`)' "$document"); do
    [ -e "$path" ] || { echo "$document names $path, which is missing" && status=1; }
  done
done

draw=(synth examples/retransmission/retransmission.nm --prop 'P>=0.99 [ F<=40 "delivered" ]'
  --region 'loss<=0.5, 1<=timeout<=20' --plot)
if ! "$1" "${draw[@]}" /dev/stdout | cmp - docs/map.svg; then
  echo "To draw docs/map.svg again: parapet ${draw[*]@Q} docs/map.svg"
  status=1
fi
exit $status
