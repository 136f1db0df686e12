#pragma once

/// Compiles a function, with all that it calls, once for AVX2 and once for any x86-64. The loader picks one.
#if defined(__x86_64__) && defined(__GLIBC__) && defined(__OPTIMIZE__) && !defined(__clang__)
#define PARAPET_VECTORISED [[gnu::target_clones("avx2", "default"), gnu::flatten]]
#else
#define PARAPET_VECTORISED
#endif
