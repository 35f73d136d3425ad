// Refuses a build that would void the error bounds.
#pragma once

// The error bounds, the exact products and `nearest` all need each operation rounded as written.
#if defined(__FAST_MATH__) || defined(__ASSOCIATIVE_MATH__) || defined(__RECIPROCAL_MATH__) || \
    (defined(__FINITE_MATH_ONLY__) && __FINITE_MATH_ONLY__)
#error "colred cannot be compiled with -ffast-math, -Ofast or their parts: its proofs would be void"
#endif
