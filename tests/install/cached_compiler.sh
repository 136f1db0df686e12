#!/bin/bash
# cached_compiler.sh COMPILER ARGUMENT...: a compiler launcher for a project that has fetched Parapet.
#
# ccache tells files apart by their paths. So this compiles the fetched files under the relative paths that they have in
# Parapet's own build, and an object is reused if both the text and the flags are the same.
build=_deps/parapet-build
[[ $* == *" -o $build/"* ]] || exec "$@"
arguments=("${@/"$PWD/_deps/parapet-src/"/../}")
arguments=("${arguments[@]/"$PWD/$build/"/}")
cd $build && exec ccache "${arguments[@]#"$build/"}"
