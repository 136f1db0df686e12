#!/bin/bash
# python_test.sh wheel|cloned|lacking SOURCE: installs the Python package into a fresh environment away from the checkout,
# in one of the ways that users get it. ccache has the library from the checkout's build.
set -eEuo pipefail
way=$1 source=$2 venv=$2/build-venv
scratch=$(readlink -f -- "$(mktemp -d)")
trap 'rm -rf "$scratch"' EXIT
trap 'echo "FAILED: line $LINENO: $BASH_COMMAND"' ERR
cd "$scratch"
cp "$source"/tests/python/{example.py,retry.nm} .

install() {
  "$venv/bin/python" -m venv fresh
  fresh/bin/pip install --quiet --no-compile "$1"
}

# uses_the_package [OPTION OF THE EXAMPLE]. With an empty PATH, only the package's own cvc5 can be found.
uses_the_package() {
  env -u PYTHONPATH PATH= fresh/bin/python example.py "$@"
  local question=(retry.nm --prop 'P>=0.87 [ F<=9 sent ]' --region '0.5<=p<=0.9, 2<=D<=3')
  PATH= fresh/bin/parapet check "${question[@]}" --certificate proof.json
  PATH= fresh/bin/parapet-verify proof.json retry.nm --expect holds
  PATH= fresh/bin/parapet check "${question[@]}" --method smt --solver cvc5
}

# In a root that has the environment, Python, and the libraries that Python and any C++ program need, but none of ours.
runs_in_a_bare_root() {
  local enter=(chroot)
  [ "$(id -u)" = 0 ] || enter=(unshare --map-root-user chroot)
  "${enter[@]}" / true || { echo "This user cannot change the root, so only ldd has shown what is loaded." && return; }
  local python stdlib
  python=$(readlink -f fresh/bin/python)
  stdlib=$("$python" -c 'import sysconfig; print(sysconfig.get_path("stdlib"))')
  mkdir -p root/{dev,tmp} "root$scratch"
  : >root/dev/null
  { ldd "$python" "$stdlib"/lib-dynload/*.so && cat outside; } | grep -oP '\s\K/\S+(?= \()' | sort -u >needed
  # This part of glibc is empty now, but the wheel of cvc5 still names it.
  echo "$(dirname "$(grep -m 1 '/libc\.so' needed)")/libpthread.so.0" >>needed
  tar -c --dereference --exclude={test,site-packages,'config-*'} "$python" "$stdlib" -T needed 2>/dev/null | tar -x -C root
  find root -name 'libz3*' -o -name 'libflint*' -o -name 'libgmp*' -o -name 'libisl*' -o -name 'libantlr*' | diff /dev/null -
  cp -al fresh example.py retry.nm "root$scratch"
  ln -sf "$python" "root$scratch/fresh/bin/python"
  # With no /proc, the loader cannot tell where a program is, so it is told.
  env -u PYTHONPATH LD_ORIGIN_PATH="$(echo "$scratch"/fresh/lib/python*/site-packages/parapet/bin)" \
    "${enter[@]}" root "$scratch/fresh/bin/python" "$scratch/example.py"
}

wheel() {
  "$source/scripts/wheel" .
  install "$(echo ./*.whl)[dask,pandas]"
  uses_the_package --extras

  # Nothing is loaded from outside but the libraries of C and C++, and each bundled one has its licence.
  local site=(fresh/lib/python*/site-packages)
  ldd "$site"/parapet/{_native*.so,bin/*} | grep ' => ' | tee libraries | grep -v "=> $scratch/" >outside
  grep -q libz3 libraries
  sed -E '/^\s*lib(c|m|stdc\+\+|gcc_s)\.so/d' outside | diff /dev/null -
  runs_in_a_bare_root
  for library in z3 flint gmp isl mpfr antlr4 ntl; do ls "$site"/parapet-*.dist-info/licenses/lib$library*.copyright; done
  ls "$site"/parapet/{py.typed,_native.pyi}
}

# The repository is made of the files as they are now, so that changes are tested before they are committed.
commit_a_copy() {
  git init --quiet --initial-branch=main repository
  cp -r "$source"/{.gitignore,CMakeLists.txt,README.md,pyproject.toml} repository
  cp -r "$source"/{cmake,encodings,grammar,include,packaging,python,scripts,src} repository
  git -C repository add .
  git -C repository -c user.name=test -c user.email= -c commit.gpgsign=false commit --quiet --message=Parapet
}

cloned() {
  commit_a_copy
  install "git+file://$scratch/repository"
  uses_the_package
}

# On a system that lacks Z3, as dpkg tells it.
lacking() {
  commit_a_copy
  mkdir tools
  printf '#!/bin/sh\n%s "$@" | grep -v libz3-dev\n' "$(command -v dpkg-query)" >tools/dpkg-query
  chmod +x tools/dpkg-query
  local status=0
  PATH=$scratch/tools:$PATH "$venv/bin/pip" wheel --no-build-isolation --no-deps ./repository >output 2>&1 || status=$?
  [ $status != 0 ]
  grep 'apt-get install -y libz3-dev$' output
}

"$way"
