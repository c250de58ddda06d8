/* A plug-in is a shared library that defines these five functions. It supplies the bytes that a
 * pipe would: a generator's words, a sampler's draws, a process's paths, or a kernel's chain.
 *
 *     cc -shared -fPIC mine.c -o mine.so
 *     assay sampler './mine.so(shape=2)' --law 'gamma(shape=2)'
 *
 * Each state is used by one thread at a time, but several states may be in use at once. */
#ifndef ASSAY_PLUGIN_H
#define ASSAY_PLUGIN_H

/* NOLINTBEGIN(modernize-*): this is C. */
#include <stddef.h>
#include <stdint.h>

/* Later releases of Assay keep loading plug-ins of this version. */
#define ASSAY_PLUGIN_VERSION 1

#ifdef __cplusplus
#define ASSAY_PLUGIN_FUNCTION extern "C" __attribute__((visibility("default")))
#else
#define ASSAY_PLUGIN_FUNCTION __attribute__((visibility("default")))
#endif

/* Returns ASSAY_PLUGIN_VERSION. */
ASSAY_PLUGIN_FUNCTION uint32_t assay_plugin_version(void);

/* What the bytes are, in the words of --input: "u32", "u64", "i64", "f32", "f64", "text", ... */
ASSAY_PLUGIN_FUNCTION const char* assay_plugin_type(void);

/* A new state. `parameters` is the text in parentheses after the library's path, or "". Returns
 * NULL to refuse them. */
ASSAY_PLUGIN_FUNCTION void* assay_plugin_create(uint64_t seed, const char* parameters);

/* Writes up to `size` bytes, and returns how many; 0 ends the data. `buffer` is aligned for any
 * number, and `size` is a multiple of 8 and at least 65,536. */
ASSAY_PLUGIN_FUNCTION size_t assay_plugin_fill(void* state, void* buffer, size_t size);

ASSAY_PLUGIN_FUNCTION void assay_plugin_destroy(void* state);

/* NOLINTEND(modernize-*) */
#endif
