#pragma once

// For the few functions on the path of every small transaction: inlines all that they call, unless it is marked
// noinline. Under a sanitizer that would only triple the time to compile them.
#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
#define GDI_FLATTEN
#else
#define GDI_FLATTEN [[gnu::flatten]]
#endif
