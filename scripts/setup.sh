# What the scripts share: installing packages, and building. It is sourced, with $root set to the project's folder.
# Nothing here writes to standard output or reads standard input, which belong to the program.

build_packages='g++ pkg-config antlr4 libantlr4-runtime-dev uuid-dev libz3-dev libgmp-dev libmpfr-dev libflint-dev
libisl-dev libmd-dev libspdlog-dev libcli11-dev nlohmann-json3-dev python3-dev'
packages="$build_packages cmake ninja-build ccache cvc5 catch2 python3-venv git"
test_packages='chromium z3 dpkg-dev file groff-base'
lint_packages='clang-format clang-tidy'

# The status is not 1, which would read as the verdict "fails".
give_up() {
  printf '%s\n' "$@" >&2
  exit 2
}

# find_missing NAME...: sets $missing and $advice, and fails if none is. Without dpkg, CMake will say what it cannot find.
find_missing() {
  command -v dpkg-query >/dev/null || return 1
  installed=" $(dpkg-query -W -f '${db:Status-Status} ${Package}\n' "$@" 2>/dev/null | sed -n 's/^installed //p' | tr '\n' ' ')"
  missing=
  for package; do
    case $installed in *" $package "*) ;; *) missing="$missing $package" ;; esac
  done
  advice="apt-get update && apt-get install -y$missing"
  [ -n "$missing" ]
}

# require_packages NAME...: gives up if one is missing.
require_packages() { ! find_missing "$@" || give_up "Some packages are missing. As root, run:" "  $advice"; }

# install_packages NAME...: those that are missing.
install_packages() {
  find_missing "$@" || return 0
  apt='env DEBIAN_FRONTEND=noninteractive apt-get -q -o DPkg::Lock::Timeout=120'
  if [ "$(id -u)" != 0 ]; then
    { command -v sudo >/dev/null && sudo true; } || require_packages "$@"
    apt="sudo $apt"
  fi
  echo "Installing$missing" >&2
  install="$apt install -y --no-install-recommends$missing"
  # The lists of packages may be absent, which the simulation shows, or stale, which only the download does.
  { { apt-get --simulate install $missing >/dev/null 2>&1 && $install; } || { $apt update; $install; }; } >&2 </dev/null ||
    give_up "The packages could not be installed. As root, try:" "  $advice"
}

# Makes build-venv, the Python that builds, tests and lints the package, unless it has python/requirements.txt already.
install_python_packages() {
  venv=$root/build-venv
  ! cmp -s "$root/python/requirements.txt" "$venv/requirements.txt" || return 0
  install_packages python3-venv python3-dev
  echo "Installing Python packages into build-venv" >&2
  {
    python3 -m venv "$venv" && "$venv/bin/pip" install --quiet --requirement "$root/python/requirements.txt" &&
      cp "$root/python/requirements.txt" "$venv"
  } >&2 </dev/null || give_up "The packages of python/requirements.txt could not be installed. They need Python 3.11 or later."
}

# build TARGET, in build/. After install_python_packages, `all` includes the Python package.
# PARAPET_WERROR=ON in the environment makes warnings errors.
build() {
  install_packages $packages
  (
    cd "$root" && mkdir -p build && exec 9>build/.lock && flock 9 || exit
    if [ ! -f build/build.ninja ] || [ -n "${PARAPET_WERROR-}${venv-}" ]; then
      # pip calls the compiler by this name too, and ccache serves only the same name.
      CXX=${CXX:-g++} cmake --preset release --log-level=WARNING ${PARAPET_WERROR:+"-DPARAPET_WERROR=$PARAPET_WERROR"} \
        ${venv:+-DPARAPET_PYTHON=ON "-DPython_EXECUTABLE=$venv/bin/python"} || exit
    fi
    # With relative paths in its keys, ccache also serves another copy of the project, such as the tests make.
    export CCACHE_BASEDIR="$root"
    # The stamp bears the time of the start, so that an edit during the build counts as newer.
    touch build/.building &&
      cmake --build build --parallel "${CMAKE_BUILD_PARALLEL_LEVEL:-$(nproc)}" --target "$1" &&
      mv build/.building build/.built
  ) >&2 </dev/null || give_up "The build failed."
  install_cvc5 >&2 </dev/null
}

# Whether nothing has changed since the last build. This is much quicker than asking ninja.
is_up_to_date() (
  cd "$root" && [ -f build/.built ] && [ -x build/bin/parapet ] || return 1
  [ -z "$(find CMakeLists.txt CMakePresets.json cmake encodings grammar include src /var/lib/dpkg/status \
    -newer build/.built -print -quit 2>/dev/null)" ]
)

# Makes build/bin/parapet-cvc5, the launcher of the cvc5 that its makers publish on PyPI. Parapet works without it.
install_cvc5() (
  cd "$root/build" && [ ! -x bin/parapet-cvc5 ] || return 0
  echo "Installing cvc5 into build/cvc5" >&2
  if ! { python3 -m venv cvc5 && cvc5/bin/pip install --quiet --only-binary :all: cvc5==1.4.2; }; then
    echo "cvc5 could not be installed from PyPI, so the one on PATH is used." >&2
    return 0
  fi
  mkdir -p bin && cat >bin/parapet-cvc5 <<'END' && chmod +x bin/parapet-cvc5
#!/bin/sh
build=$(readlink -f -- "$0")
build=${build%/bin/*}
exec "$build/cvc5/bin/python" -I "$build/../src/solvers/cvc5_launcher.py" "$@"
END
)
