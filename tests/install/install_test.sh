#!/bin/bash
# install_test.sh installed|packaged|fetched SOURCE BUILD [CMAKE OPTION...]: uses Parapet away from its checkout, in one
# of the ways that users get it. The options configure the example of the library.
set -eEuo pipefail
way=$1 source=$2 build=$3 options=("${@:4}")
scratch=$(readlink -f -- "$(mktemp -d)")
trap 'rm -rf "$scratch"' EXIT
trap 'echo "FAILED: line $LINENO: $BASH_COMMAND"' ERR
cd "$scratch"

# uses_the_programs PREFIX. In the geometric loop, Pmax is 1 - 2^-T, which first exceeds 0.99 at T=7.
uses_the_programs() {
  local PATH=$1/bin:$PATH loop=("$1"/share/doc/parapet/examples/geometric_loop/geometric_loop.{nm,props})
  parapet check "${loop[@]}" --region '7<=T<=12' --certificate proof.json
  parapet-verify proof.json "${loop[@]}" --expect holds
}

# uses_the_library EXAMPLES CMAKE_OPTION... A time-out of 1 or 2 leaves at most two useful attempts, and 0.2^2 > 0.01.
uses_the_library() {
  cmake -S "$1/library" -B user -G Ninja -DCMAKE_BUILD_TYPE=Release --no-warn-unused-cli "${options[@]}" "${@:2}"
  cmake --build user --parallel "${CMAKE_BUILD_PARALLEL_LEVEL:-$(nproc)}" | tail -n 30
  user/safe_timeouts "$1"/retransmission/retransmission.{nm,props} >answers
  printf 'timeout=%s\n' '1: not safe' '2: not safe' {3..6}': safe' | diff - answers
}

# completes WORD...: prints what bash offers for the last word.
completes() {
  trap - ERR
  COMP_WORDS=("$@") COMP_CWORD=$(($# - 1))
  _parapet "$1" "${@: -1}" "${@: -2:1}"
  echo "${COMPREPLY[*]}"
}

installed() {
  cmake --install "$build" --prefix elsewhere >/dev/null
  mv elsewhere 'moved here'
  local prefix="$scratch/moved here"
  uses_the_programs "$prefix"
  uses_the_library "$prefix/share/doc/parapet/examples" "-DCMAKE_PREFIX_PATH=$prefix"

  groff -man -ww -Tascii -P-cbou "$prefix/share/man/man1/parapet.1" >manual 2>warnings
  diff /dev/null warnings
  grep -A1 -e '--objective NAME' manual | grep 'where the threshold holds'

  . "$prefix/share/bash-completion/completions/parapet"
  PATH=$prefix/bin:$PATH
  [ "$(completes parapet op)" = optimize ]
  [ "$(completes parapet synth model.nm --co)" = '--const --coverage' ]
  [ "$(completes parapet check model.nm --co)" = --const ]
  [ "$(completes parapet check --solver '')" = 'auto z3 cvc5 both' ]
  [ "$(completes parapet check mod)" = '' ]
  [ "$(completes parapet-verify proof.json --ex)" = --expect ]
}

packaged() {
  cpack --config "$build/CPackConfig.cmake" -B . -D CPACK_DEBIAN_COMPRESSION_TYPE=gzip
  dpkg-deb --field parapet_*.deb Depends | tee dependencies
  for library in libz3 libflint libgmp libisl; do grep -q $library dependencies; done
  dpkg-deb --extract parapet_*.deb root
  uses_the_programs "$scratch/root/usr"
}

# The repository is made of the files as they are now, so that changes are tested before they are committed.
fetched() {
  git init --quiet --initial-branch=main repository
  cp -r "$source"/{CMakeLists.txt,cmake,encodings,grammar,include,src} repository
  git -C repository add .
  git -C repository -c user.name=test -c user.email= -c commit.gpgsign=false commit --quiet --message=Parapet
  mkdir -p user/_deps
  ln -s parapet-src/{encodings,include,src} user/_deps
  uses_the_library "$source/examples" "-DPARAPET_GIT=file://$scratch/repository" \
    "-DCMAKE_CXX_COMPILER_LAUNCHER=$source/tests/install/cached_compiler.sh"
}

"$way"
