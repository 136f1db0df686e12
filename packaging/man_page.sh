#!/bin/sh
# man_page.sh PARAPET PARAPET-VERIFY: prints the man page. Its commands and options come from the programs' own --help.
set -eu
parapet=$1
verify=$2

as_roff() { sed 's/\\/\\e/g; s/-/\\-/g; s/'\''/\\(aq/g'; }

# Turns the help of one command into a subsection. An option that an earlier command has described is only named.
commands() {
  for command in $("$parapet" --help | sed -n '/^Commands:/,/^$/s/^  \([a-z]*\) .*/\1/p'); do
    echo "COMMAND $command"
    "$parapet" "$command" --help
  done | as_roff | awk '
    function end_command() { if (examples) print ".EE"; examples = 0 }
    /^COMMAND / { end_command(); print ".SS parapet " $2; getline; print $0 ($0 ~ /\?$/ ? "" : "."); known = ""; next }
    /^Examples:/ {
      if (known) print ".PP\n.na\nAs above:" known ".\n.ad"
      print ".PP\n.EX"; examples = 1; next
    }
    examples && NF { print substr($0, 3) }
    !examples && /^  \\-/ {
      usage = $0; sub(/^  /, "", usage); sub(/  .*/, "", usage)
      text = substr($0, length(usage) + 3)
      if (text !~ /[^ ]/) getline text
      sub(/^ +/, "", text)
      if (seen[$1]++) known = known (known ? ", " : " ") "\\%" $1
      else print ".TP\n.B " usage "\n" text "."
    }
    END { end_command() }'
}

cat <<EOF
.TH PARAPET 1 "" "$("$parapet" --version)"
.SH NAME
parapet, parapet\-verify \- exact verification of probabilistic timed automata with parameters
.SH SYNOPSIS
.B parapet
.I COMMAND MODEL
.RI [ PROPS ]\ [ OPTIONS ]
.br
.B parapet\-verify
.I CERTIFICATE
.RI [ MODEL \ [ PROPS ]]\ [ OPTIONS ]
.SH DESCRIPTION
.B parapet
answers questions about a \fBpta\fR, \fBmdp\fR or \fBdtmc\fR model in PRISM's language or JANI. Each constant that is
left open is a parameter, and an answer covers every valuation of the parameters in a region. Answers go to standard
output; notes, errors and progress go to standard error.
.SH COMMANDS
$(commands)
.SS parapet\-verify
$("$verify" --help | as_roff | sed '/^usage/d; /^Exit status/d; /^$/d; s/^  \(\\-[^ ]* [^ ]*\)  *\(.*\)/.TP\n.B \1\n\u\2./')
.SH EXIT STATUS
.IP 0
Answered; the threshold holds; the certificate is valid.
.IP 1
The threshold fails; the certificate is rejected.
.IP 2
Bad input, a feature that is not supported, or an ill-formed model.
.IP 3
Not decided within the limits. What is printed is still true.
.IP 4
An internal error.
.SH SEE ALSO
The manual and the examples, in \fIshare/doc/parapet\fR under the prefix of the installation.
EOF
