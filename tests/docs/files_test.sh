#!/bin/bash
# files_test.sh PARAPET: the files that the documents link to or name exist, and their pictures are those that Parapet draws.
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

parapet=$1
# is_drawn FILE PROPERTY REGION
is_drawn() {
  local draw=(synth examples/retransmission/retransmission.nm --prop "$2" --region "$3" --plot)
  "$parapet" "${draw[@]}" /dev/stdout | cmp - "$1" || { echo "To draw $1 again: parapet ${draw[*]@Q} $1" && status=1; }
}
in_time='P>=0.99 [ F<=40 "delivered" ]'
is_drawn docs/map.svg "$in_time" 'loss<=0.5, 1<=timeout<=20'
is_drawn docs/both.svg "$in_time"' & R{"energy"}<=150 [ F "finished" ]' 'loss<=0.4, 1<=timeout<=20'
exit $status
