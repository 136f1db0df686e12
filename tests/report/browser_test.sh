#!/bin/bash
# browser_test.sh BIN EXAMPLES: loads a report in headless Chromium, and looks at the document that the browser makes of it.
set -eEuo pipefail
PATH=$1:$PATH examples=$2
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
trap 'echo "FAILED: line $LINENO: $BASH_COMMAND"' ERR
cd "$scratch"

# The name of the file, a comment in it and the name of the property all look like markup.
model="<b>it's.nm"
{ echo '// </span></pre><script>document.title = "run"</script><img src=x> &lt;' && cat "$examples/retransmission/retransmission.nm"; } >"$model"
echo '"<u>": P>=0.99 [ F<=40 "delivered" ]' >props
parapet check "$model" props --region 'loss<=0.2, 3<=timeout<=15' --certificate proof.json --report page.html >answer || [ $? = 1 ]

# Chromium's sandbox refuses to start as root. No name resolves, so the browser reaches no host.
chromium --headless --no-sandbox --disable-gpu --disable-background-networking --host-resolver-rules='MAP * ~NOTFOUND' \
  --user-data-dir=profile --enable-logging=stderr --dump-dom "file://$PWD/page.html" >document 2>log

lacks() { ! grep -E "$2" "$1"; }
as_text() { sed 's/&lt;/</g; s/&gt;/>/g; s/&amp;/\&/g'; }
# inside START END: the text from one tag to the next.
inside() { tr -d '\r' <document | sed -z "s|.*$1||; s|$2.*||; s|<[^>]*>||g" | as_text; }

[ "$(grep -oP '<h2>\K[^<]*' document | xargs)" = 'Question Requirements Picture Run Answer Certificate Command Model Properties Exact data' ]
lacks log CONSOLE # The browser has not had to block anything.
lacks document '<(script|img|b|u)[ >]'
[ "$(inside '<title>' '</title>')" = "parapet check: $model" ]
grep -q '<span class="verdict fails">fails</span>' document
grep -q '>witness: it fails here</text>' document
grep -q 'the deadline passes' document

# The listing is the model, the digests are those of the files, and the command checks the proof.
sed -z 's|<h2>Properties.*||; s|.*<pre class="listing">||; s|</pre>.*||; s|<[^>]*>||g' document | as_text | cmp - "$model"
for file in "$model" props proof.json; do grep -q "$(sha256sum <"$file" | cut -c 1-64)" document; done
checking=$(inside '<pre id="verify">' '</pre>')
eval "$checking"
sed -i 's/x<=4/x<=5/' "$model"
if eval "$checking" 2>/dev/null; then false; fi
