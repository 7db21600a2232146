// The Wasm runtime, as one translation unit. The translator supplies the intrinsics and settings.
#include "runtime.h"

enum { WORD = 4, WORD_SHIFT = 2 };

// Up to this size, a loop beats FILL or MOVE, which call out of the generated code.
enum { SHORT_BYTES = 96 };

// The plan of memory. The translator puts string literals between the scratch and the area.
enum {
  SCRATCH = 16,
  AREA = 2 << 10,
  SURVIVORS = 32 << 10,
  MOST_NURSERY_BYTES = 4 << 20,
  gic_limit = 8 << 20,
  gic_young = 0,
  gic_young_bytes = 10 << 20,
  PAGE_SHIFT = 16,

  NURSERY_BYTES =
      GIC_NURSERY_BYTES && GIC_NURSERY_BYTES < MOST_NURSERY_BYTES ? GIC_NURSERY_BYTES : MOST_NURSERY_BYTES,
  nursery = gic_limit - NURSERY_BYTES,
  MOST_SURVIVOR_BYTES = (gic_limit - MOST_NURSERY_BYTES - SURVIVORS) / 2,
  SURVIVOR_BYTES = NURSERY_BYTES / 2 < MOST_SURVIVOR_BYTES ? NURSERY_BYTES / 2 : MOST_SURVIVOR_BYTES,

  // Stock engines have 512 KiB of stack or more. JavaScriptCore keeps 128 KiB of that for itself, and
  // takes up to 8 bytes for each of the budget's. The slack bounds the budget on any engine.
  DEFAULT_STACK_BUDGET = 40 << 10,
  SMALL_FRAMES_STACK_BUDGET = 400 << 10,
  LEAST_NESTED_STACK_BUDGET = 1 << 10,
  MOST_STACK_BUDGET = gic_young_bytes - gic_limit - (64 << 10),
};

static struct area *const area = (struct area *)AREA;

enum { MAJOR_COPIES = 1, PIECE_BYTES = 2 * WORD };

static inline void copy_piece(void *target, void *source) { *(int64_t *)target = *(int64_t *)source; }

// Wasm has no instruction for this, but an engine keeps a load that might trap.
static inline void prefetch(word *address) { *address; }

// Wasm needs no alignment.
static inline void copy_four_bytes(void *target, void *source) { *(word *)target = *(word *)source; }

#include "object.h"
#include "services.h"
#include "generations.h"

#include "exit.c"
#include "constants.c"
#include "remembered.c"
#include "selectors.c"
#include "copying.c"
#include "arrays.c"
#include "runs.c"
#include "major.c"
#include "driver.c"
#include "foreign.c"
#include "handles.c"
#include "limbs.c"
#include "wasi.c"

// Node's own WASI crashes if V8 collects during a system call (nodejs/node#46777), and V8 starts a
// lazy collection whenever memory grows past 64 MiB. Growth by gigabytes makes it collect at once
// instead. So a memory that nears that size takes all that it can, unless the host opts out.
enum { MOST_GRADUAL_PAGES = (48 << 20) >> PAGE_SHIFT, MOST_PAGES = 65535 };

static word grows_gradually;

void gic_grow_gradually(void) { grows_gradually = 1; }

static word grow_to(word pages) { return MEMORY_GROW(pages - MEMORY_SIZE()) != ~(word)0; }

// Engines grow memory slowly, so where it can it grows by an eighth, and to a whole number of the
// machine's huge pages. Untouched pages cost nothing.
static word extend_memory(word end) {
  word needed = ((end + PREFETCH_BYTES + CACHE_LINE_BYTES) >> PAGE_SHIFT) + 1;
  if (needed <= MEMORY_SIZE()) return 1;
  word ample = (needed + needed / 8 + 31) & -(word)32;
  if (ample > MOST_GRADUAL_PAGES && !grows_gradually) {
    for (word pages = MOST_PAGES; pages > ample; pages /= 2) {
      if (grow_to(pages)) return 1;
    }
  }
  return grow_to(ample) || grow_to(needed);
}

// The context that a function goes on with once it has been resumed. Only generated code uses it.
int64_t gic_context;

// A host whose engine has frames as small as V8's may call this first.
void gic_assume_small_frames(void) { gic_stack_budget = SMALL_FRAMES_STACK_BUDGET; }

// A host that gives the program a stack of 256 MiB may call this first.
void gic_use_large_stack(void) { gic_stack_budget = MOST_STACK_BUDGET; }

// For a host that writes out the buffers on Ctrl-C: their table, and above it the offset of their contents.
int64_t gic_output_buffers(void) { return (int64_t)(word)area->guards + ((int64_t)(word)array_bytes(0) << 32); }

// Whatever called an entry holds some of the stack, so each nested entry gets a smaller budget.
static word claim_stack(void) {
  word saved = gic_stack_budget;
  if (saved > LEAST_NESTED_STACK_BUDGET) gic_stack_budget -= saved / 4;
  return saved;
}

static void restore_stack(word saved) { gic_stack_budget = saved; }

static inline void double_stack_budget(void) { gic_stack_budget *= 2; }

static void start_once(void) {
  if (gic_results) return;
  if (GIC_STACK_BUDGET) {
    gic_stack_budget = GIC_STACK_BUDGET < MOST_STACK_BUDGET ? GIC_STACK_BUDGET : MOST_STACK_BUDGET;
  } else if (!gic_stack_budget) {
    gic_stack_budget = DEFAULT_STACK_BUDGET;
  }
  word heap = (gic_static_end() + 63) & -(word)64;
  static_start = gic_young_bytes;
  // An empty range would leave nothing condemned.
  if (heap <= gic_young_bytes) heap = gic_young_bytes + 64;
  static_bytes = heap - gic_young_bytes;
  // The last page stays unused, so that no address wraps around.
  heap_capacity = -heap - (1 << PAGE_SHIFT);
  if (GIC_MAX_HEAP && GIC_MAX_HEAP < (int64_t)heap_capacity) heap_capacity = (word)GIC_MAX_HEAP;
  heap_start = heap;
  start_collector(SURVIVORS, SURVIVOR_BYTES);
  run_program();
}

void _start(void) { start_once(); }
