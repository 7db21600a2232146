// The intrinsics of the portable files, as C. docs/collectors.md describes the subset that they keep to.
#define _GNU_SOURCE
#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <pthread.h>
#include <signal.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#include "runtime.h"

// Settings, where 0 stands for the default.
#ifndef GIC_NURSERY_BYTES
#define GIC_NURSERY_BYTES 0
#endif
#ifndef GIC_STACK_BUDGET
#define GIC_STACK_BUDGET 0
#endif
#ifndef GIC_MAX_HEAP
#define GIC_MAX_HEAP 0
#endif
#ifndef GIC_STATS
#define GIC_STATS 0
#endif

_Static_assert(sizeof(word) == 8, "the native target needs a 64-bit machine");
enum { WORD = 8, WORD_SHIFT = 3 };

// Up to this size, a loop beats a call of FILL or MOVE.
enum { SHORT_BYTES = 16 };

typedef int64_t __attribute__((aligned(1), may_alias)) any_64_bits;
typedef uint32_t __attribute__((aligned(1), may_alias)) any_32_bits;

#define LOAD(address) (*(const word *)(address))
#define LOAD8(address) ((word) * (const uint8_t *)(address))
#define LOAD32(address) ((word) * (const any_32_bits *)(address))
#define LOAD64(address) (*(const any_64_bits *)(address))
#define STORE(address, value) store_word(address, value)
#define STORE8(address, value) (*(uint8_t *)(address) = (uint8_t)(value))
#define STORE32(address, value) (*(any_32_bits *)(address) = (uint32_t)(value))
#define STORE64(address, value) (*(any_64_bits *)(address) = (value))
#define FILL(address, byte, count) memset((void *)(address), byte, count)
#define MOVE(target, source, count) memmove((void *)(target), (const void *)(source), count)
#define TEXT(text) ((word)(text))
#define LIKELY(condition) __builtin_expect(!!(condition), 1)
#define UNLIKELY(condition) __builtin_expect(!!(condition), 0)

static inline void store_word(word address, word value) { *(word *)address = value; }

// Copies four words.
static inline void copy_piece(word target, word source) {
  memcpy((void *)target, (const void *)source, 4 * WORD);
}

word gic_limit;
word gic_stack_limit;
word gic_young;
word gic_young_bytes;

// The runtime's own area, which holds the roots.
static word area;

// The most memory that the heap may take: the setting, or most of the machine's.
static word heap_allowance(void) {
  if (GIC_MAX_HEAP) return GIC_MAX_HEAP;
  long pages = sysconf(_SC_PHYS_PAGES);
  return pages > 0 ? (word)pages * (word)sysconf(_SC_PAGESIZE) / 8 * 7 : (word)1 << 36;
}
