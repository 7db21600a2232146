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
#include <sys/resource.h>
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
#ifndef GIC_IMAGE
#define GIC_IMAGE 0
#endif
#ifndef GIC_STATS
#define GIC_STATS 0
#endif

_Static_assert(sizeof(word) == 8, "the native target needs a 64-bit machine");
enum { WORD = 8, WORD_SHIFT = 3 };

// Up to this size, a loop beats a call of FILL or MOVE.
enum { SHORT_BYTES = 16 };

#define FILL memset
#define MOVE memmove
#define TEXT(text) ((uint8_t *)(text))
#define LIKELY(condition) __builtin_expect(!!(condition), 1)
#define UNLIKELY(condition) __builtin_expect(!!(condition), 0)

enum { PIECE_BYTES = 2 * WORD };

static inline void copy_piece(void *target, void *source) { memcpy(target, source, PIECE_BYTES); }

static inline void prefetch(void *address) { __builtin_prefetch(address); }

static inline void copy_four_bytes(void *target, void *source) { memcpy(target, source, 4); }

// On Wasm, the link step says whether the program makes these.
enum { HAS_SELECTORS = 1, HAS_HANDLES = 0 };

#ifdef GIC_COPYING
enum { MAJOR_COPIES = 1 };
#else
enum { MAJOR_COPIES = 0 };
#endif

static word nursery;
word gic_limit;
word gic_stack_limit;
word gic_young;
word gic_young_bytes;

// From image.c, which Wasm has only in the programs that need it.
static void load_image(void);
static void save_image(void);
static void abandon_image(void);

// The runtime's own area, which holds the roots.
static struct area *area;

// The most memory that the heap may take: the setting, or most of what the machine and `ulimit -v` allow.
static word heap_allowance(void) {
  if (GIC_MAX_HEAP) return GIC_MAX_HEAP;
  long pages = sysconf(_SC_PHYS_PAGES);
  word bytes = pages > 0 ? (word)pages * (word)sysconf(_SC_PAGESIZE) : (word)1 << 36;
  struct rlimit address_space;
  if (getrlimit(RLIMIT_AS, &address_space) == 0 && address_space.rlim_cur < bytes) bytes = address_space.rlim_cur;
  return bytes / 8 * 7;
}
