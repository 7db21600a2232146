// An old generation in the heap of Boehm's collector, where nothing moves.
//
// The library allocates and sweeps, and takes every object to be free of pointers: marking.c marks
// them. It is switched off but for the driver loop, where the roots are exact. One stale pointer to a
// lazy stream would keep all that follows. Only what libgc 8.0 has may be used.

#define GC_THREADS
#define GC_NO_THREAD_REDIRECTS
#include <gc.h>
#include <gc/gc_inline.h>
#include <gc/gc_mark.h>

static void *checked(void *memory) {
  if (!memory) heap_exhausted();
  return memory;
}

// Enlarges a stack that is full.
static void *grown(void *stack, word *capacity, word element_bytes) {
  *capacity = *capacity * 2 + 1024;
  return checked(realloc(stack, *capacity * element_bytes));
}

#include "marking.c"

enum {
  // The library's sizes are multiples of this.
  GRANULE = 16,
  LIST_COUNT = 17,
  // A major collection is due when the old generation has grown by this many times the live data,
  // plus a nursery.
  GROWTH_FACTOR = 2,
};

struct free_object {
  struct free_object *next;
};

// For each number of granules, objects that the library has handed out in advance.
static struct free_object *free_lists[LIST_COUNT];

// A stack of the new old objects that have yet to be scanned.
static struct object **unscanned;
static word unscanned_count;
static word unscanned_capacity;

// The bytes of the blocks that held anything live at the last major collection.
static word kept_bytes;

static void *counted(void *memory) {
  old_bytes = kept_bytes + GC_get_bytes_since_gc();
  if (GIC_STATS) note_heap_size(GC_get_heap_size() + (gic_limit - nursery));
  return checked(memory);
}

static struct free_object *new_free_list(word granules) {
  void *list = NULL;
  GC_generic_malloc_many(granules * GRANULE, GC_I_PTRFREE, &list);
  return counted(list);
}

static void *allocate_alone(word size) {
  if (size > heap_capacity - kept_bytes) heap_exhausted();
  return counted(GC_malloc_atomic_ignore_off_page(size));
}

static inline void *scanned_later(void *object) {
  if (UNLIKELY(unscanned_count == unscanned_capacity)) unscanned = grown(unscanned, &unscanned_capacity, WORD);
  unscanned[unscanned_count++] = object;
  return object;
}

static inline void *allocate_old(word size) {
  word granules = (size + GRANULE - 1) / GRANULE;
  if (UNLIKELY(granules >= LIST_COUNT)) return scanned_later(allocate_alone(size));
  struct free_object *object = free_lists[granules];
  if (UNLIKELY(!object)) object = new_free_list(granules);
  free_lists[granules] = object->next;
  return scanned_later(object);
}

static inline struct object *next_to_scan(void) { return unscanned_count ? unscanned[--unscanned_count] : NULL; }

static inline void *allocate_large(word size, word has_pointers) {
  return has_pointers ? scanned_later(allocate_alone(size)) : allocate_alone(size);
}

static inline void trace_new_arrays(void) { trace(NULL, NULL, PROMOTE_NONE); }

static inline word *enlarge_table(word *table, word used, word capacity) {
  (void)used;
  return checked(realloc(table, capacity));
}

// The library has cleared its marks by then, and has set none.
static void GC_CALLBACK on_event(GC_EventType event) {
  if (event == GC_EVENT_MARK_START) mark_live_objects();
}

static void plan_growth(void) {
  if (kept_bytes > heap_capacity - heap_capacity / 32) heap_exhausted();
  word growth = marked_bytes * GROWTH_FACTOR + (gic_limit - nursery);
  old_bytes = kept_bytes;
  old_bytes_limit = growth < heap_capacity - kept_bytes ? kept_bytes + growth : heap_capacity;
}

// The old generation goes first, so that its dead objects keep no young ones alive.
static void collect_all(void) {
  free(set_start);
  free(spare_set_start);
  forget_all();
  memset(free_lists, 0, sizeof free_lists);
  unscanned_count = 0;
  GC_enable();
  GC_gcollect();
  GC_disable();
  kept_bytes = GC_get_heap_size() - GC_get_free_bytes();
  plan_growth();
  is_major = 1;
  collect_young();
  is_major = 0;
}

// libgc 8.0 has no functions for these two settings. Its marker threads would have nothing to do.
static void start_library(void) {
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wdeprecated-declarations"
  GC_stackbottom = __builtin_frame_address(0);
#pragma GCC diagnostic pop
  int is_set_by_user = getenv("GC_MARKERS") != NULL;
  if (!is_set_by_user) setenv("GC_MARKERS", "1", 0);
  GC_init();
  if (!is_set_by_user) unsetenv("GC_MARKERS");
}

static inline void start_old_generation(void) {
  GC_set_all_interior_pointers(0);
  GC_set_no_dls(1);
  GC_set_dont_precollect(1);
  GC_set_warn_proc(GC_ignore_warn_proc);
  start_library();
  GC_disable();
  GC_clear_roots();
  // By default this scans the threads' stacks.
  GC_set_push_other_roots(NULL);
  GC_set_on_collection_event(on_event);
  plan_growth();
}
