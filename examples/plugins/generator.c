/* A generator as a plug-in: a counter through the finaliser of MurmurHash3, 0 to 9 times.
 *
 *     cc -O2 -shared -fPIC generator.c -o generator.so
 *     assay generator './generator.so(rounds=2)'
 */
#include <assay/plugin.h>
#include <ctype.h>
#include <stdlib.h>
#include <string.h>

struct State {
  uint64_t counter;
  unsigned rounds;
};

uint32_t assay_plugin_version(void) { return ASSAY_PLUGIN_VERSION; }

const char* assay_plugin_type(void) { return "u64"; }

void* assay_plugin_create(uint64_t seed, const char* parameters) {
  unsigned rounds = 2;
  if (*parameters != 0) {
    if (strncmp(parameters, "rounds=", 7) != 0 || strlen(parameters) != 8 ||
        !isdigit((unsigned char)parameters[7])) {
      return NULL;
    }
    rounds = (unsigned)(parameters[7] - '0');
  }
  struct State* state = malloc(sizeof *state);
  if (state != NULL) {
    *state = (struct State){seed * 0x9e3779b97f4a7c15, rounds};
  }
  return state;
}

size_t assay_plugin_fill(void* held, void* buffer, size_t size) {
  struct State* state = held;
  uint64_t* words = buffer;
  for (size_t i = 0; i < size / sizeof *words; ++i) {
    uint64_t word = state->counter++;
    for (unsigned round = 0; round < state->rounds; ++round) {
      word = (word ^ (word >> 33)) * 0xff51afd7ed558ccd;
      word = (word ^ (word >> 33)) * 0xc4ceb9fe1a85ec53;
    }
    words[i] = word ^ (word >> 33);
  }
  return size;
}

void assay_plugin_destroy(void* state) { free(state); }
