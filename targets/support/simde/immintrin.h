/* Stands in for the compiler's header, so that AVX-512 code runs, slowly, on any x86-64. */
#ifndef SIMDE_ENABLE_NATIVE_ALIASES
#define SIMDE_ENABLE_NATIVE_ALIASES
#define SIMDE_NO_INLINE /* Inlined and sanitized, it takes many minutes to compile. */
#include <simde/x86/avx512.h>
#endif
