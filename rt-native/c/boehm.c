// The binding to Boehm's collector.
//
// The library allocates and sweeps, and takes every object to be free of pointers: marking.c marks
// them. It is switched off but for the driver loop, where the roots are exact. One stale pointer to a
// lazy stream would keep all that follows. Only what libgc 8.0 has may be used.

#define GC_THREADS
#define GC_NO_THREAD_REDIRECTS
#include <gc.h>
#include <gc/gc_inline.h>
#include <gc/gc_mark.h>

#include "marking.c"

enum {
  GRANULE = 16,
  LIST_COUNT = 17,
  // Between collections a program allocates this much, plus a multiple of its live data.
  DEFAULT_INTERVAL_BYTES = 2 << 20,
  INTERVAL_FACTOR = 2,
  // What it takes to fill the free lists again after a collection.
  REFILL_BYTES = 64 << 10,
  LARGE_BYTES = 64 << 10,
};

word gic_free_lists[LIST_COUNT];

static word heap_capacity;
// The bytes of the blocks that held anything live at the last collection.
static word used_bytes;
static word interval_bytes;

static word least_interval(void) {
  return GIC_NURSERY_BYTES ? GIC_NURSERY_BYTES + REFILL_BYTES : DEFAULT_INTERVAL_BYTES;
}

static void *checked(void *memory) {
  if (!memory) heap_exhausted();
  if (GC_get_bytes_since_gc() >= interval_bytes) gic_limit = 0;
  return memory;
}

word gic_refill(word granules) {
  void *list = NULL;
  GC_generic_malloc_many(granules * GRANULE, GC_I_PTRFREE, &list);
  return (word)checked(list);
}

static void check_size(word bytes) {
  if (bytes > heap_capacity - used_bytes) heap_exhausted();
}

word gic_allocate(word bytes) {
  check_size(bytes);
  return (word)checked(bytes < LARGE_BYTES ? GC_malloc_atomic(bytes) : GC_malloc_atomic_ignore_off_page(bytes));
}

static inline void *allocate_frame(word bytes) {
  word granules = (bytes + GRANULE - 1) / GRANULE;
  if (granules >= LIST_COUNT) return (void *)gic_allocate(bytes);
  word *object = (word *)gic_free_lists[granules];
  if (UNLIKELY(!object)) object = (word *)gic_refill(granules);
  gic_free_lists[granules] = *object;
  return object;
}

void gic_remember(word slot) { (void)slot; }

void gic_write(word slot, word value) { *(word *)slot = value; }

static inline word allocate_array(word pointers, word bytes) {
  word size = sizeof(struct wide_object) + pointers * WORD + bytes;
  return start_array(allocate_frame(size), ARRAY_HEADER, pointers, bytes);
}

word gic_new_slots(int64_t count, word fill) {
  if (count < 0 || (word)count > heap_capacity / WORD) heap_exhausted();
  word array = allocate_array((word)count, 0);
  for (int64_t index = 0; index < count; index += 1) array_slots(array)[index] = fill;
  return array;
}

word gic_new_bytes(int64_t count) {
  check_size((word)count);
  word array = allocate_array(0, (word)count);
  memset(array_bytes(array), 0, (word)count);
  return array;
}

void gic_copy_slots(word source, int64_t from, word target, int64_t to, int64_t count) {
  memmove(array_slots(target) + to, array_slots(source) + from, (word)count * WORD);
}

void gic_copy_bytes(word source, int64_t from, word target, int64_t to, int64_t count) {
  memmove(array_bytes(target) + to, array_bytes(source) + from, (word)count);
}

// The library has cleared its marks by then, and has set none.
static void GC_CALLBACK on_event(GC_EventType event) {
  if (event == GC_EVENT_MARK_START) mark_live_objects();
}

static void count_allocation(void) {
  allocated_bytes = (int64_t)GC_get_total_bytes();
  note_heap_size(GC_get_heap_size());
}

static void plan_interval(void) {
  if (used_bytes > heap_capacity - heap_capacity / 32) heap_exhausted();
  interval_bytes = least_interval() + marked_bytes * INTERVAL_FACTOR;
  if (interval_bytes > heap_capacity - used_bytes) interval_bytes = heap_capacity - used_bytes;
  gic_limit = ~(word)0;
}

static void collect(void) {
  if (GIC_STATS) count_allocation();
  memset(gic_free_lists, 0, sizeof gic_free_lists);
  GC_enable();
  GC_gcollect();
  GC_disable();
  used_bytes = GC_get_heap_size() - GC_get_free_bytes();
  major_collections += 1;
  plan_interval();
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

static void start_heap(void) {
  static struct area own_area;
  area = &own_area;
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
  gic_hp = 1;
  heap_capacity = heap_allowance();
  plan_interval();
}
