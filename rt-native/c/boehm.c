// The binding to Boehm's collector.
//
// It is switched off but for the driver loop, where the C stack holds nothing, so its roots are
// exactly the copying collector's. One stale pointer to a lazy stream would keep all that follows.

#define GC_THREADS
#define GC_NO_THREAD_REDIRECTS
#include <gc.h>
#include <gc/gc_mark.h>

enum {
  GRANULE = 16,
  LIST_COUNT = 17,
  // Between collections a program allocates this much, plus a multiple of its live data.
  DEFAULT_INTERVAL_BYTES = 2 << 20,
  INTERVAL_FACTOR = 2,
  // What it takes to fill the free lists again after a collection.
  REFILL_BYTES = 64 << 10,
  // Unreachable constants are sought whenever the live data has grown by this factor.
  CENSUS_FACTOR = 4,
  LEAST_CENSUS_BYTES = 8 << 20,
  // More than the collector's own frames take, up to where it scans them.
  CLEARED_STACK_BYTES = 16 << 10,
  LARGE_BYTES = 64 << 10,
};

word gic_free_lists[LIST_COUNT];

static word roots[AREA_BYTES / WORD];
static word heap_capacity;
static word live_bytes;
static word interval_bytes;
static word census_bytes;

static word least_interval(void) {
  return GIC_NURSERY_BYTES ? GIC_NURSERY_BYTES + REFILL_BYTES : DEFAULT_INTERVAL_BYTES;
}

static word checked(void *memory) {
  if (!memory) heap_exhausted();
  if (GC_get_bytes_since_gc() >= interval_bytes) gic_limit = 0;
  return (word)memory;
}

word gic_refill(word granules) { return checked(GC_malloc_many(granules * GRANULE)); }

static void check_size(word bytes) {
  if (bytes > heap_capacity - live_bytes) heap_exhausted();
}

word gic_allocate(word bytes) {
  check_size(bytes);
  return checked(bytes < LARGE_BYTES ? GC_malloc(bytes) : GC_malloc_ignore_off_page(bytes));
}

static inline word allocate_frame(word bytes) {
  word granules = (bytes + GRANULE - 1) / GRANULE;
  if (granules >= LIST_COUNT) return gic_allocate(bytes);
  word object = gic_free_lists[granules];
  if (UNLIKELY(!object)) object = gic_refill(granules);
  gic_free_lists[granules] = LOAD(object);
  return object;
}

void gic_remember(word slot) { (void)slot; }

void gic_write(word slot, word value) { STORE(slot, value); }

static word finish_array(word array, word pointers, word bytes) {
  STORE(array, ARRAY_HEADER);
  STORE(array + WORD, pointers);
  STORE(array + 2 * WORD, bytes);
  return array + EVALUATED;
}

word gic_new_slots(int64_t count, word fill) {
  if (count < 0 || (word)count > heap_capacity / WORD) heap_exhausted();
  word array = finish_array(allocate_frame(WIDE_PREFIX + (word)count * WORD), (word)count, 0);
  for (word index = 0; index < (word)count; index += 1) STORE(elements(array) + index * WORD, fill);
  return array;
}

word gic_new_bytes(int64_t count) {
  check_size((word)count);
  word size = WIDE_PREFIX + (word)count;
  word array = checked(size < LARGE_BYTES ? GC_malloc_atomic(size) : GC_malloc_atomic_ignore_off_page(size));
  FILL(array + WIDE_PREFIX, 0, (word)count);
  return finish_array(array, 0, (word)count);
}

void gic_copy_slots(word source, int64_t from, word target, int64_t to, int64_t count) {
  MOVE(elements(target) + (word)to * WORD, elements(source) + (word)from * WORD, (word)count * WORD);
}

void gic_copy_bytes(word source, int64_t from, word target, int64_t to, int64_t count) {
  MOVE(elements(target) + (word)to, elements(source) + (word)from, (word)count);
}

static void visit_roots(void (*visit)(word slot)) {
  for (word root = FRAMES_ROOT; root < ROOTS_END; root += WORD) visit(area + root);
  for (word index = 0; index < RESULT_COUNT; index += 1) {
    if (gic_result_pointers >> index & 1) visit(area + RESULTS + index * 8);
  }
  for (word descriptor = 0; descriptor < guard_count; descriptor += 1) visit(guard_slot(descriptor));
}

static void visit_constants(void (*visit)(word slot)) {
  for (word list = gic_constants(); list && LOAD(list); list += WORD) {
    word constant = LOAD(list);
    if (narrow_pointer_bytes(LOAD(constant))) visit(constant + WORD);
  }
}

#include "census.c"

static void push_slot(word slot) { GC_push_all_eager((void *)slot, (void *)(slot + WORD)); }

// Takes the place of scanning the threads' stacks.
static void GC_CALLBACK push_roots(void) {
  visit_roots(push_slot);
  visit_constants(push_slot);
}

// Generated code leaves pointers where the collector's own frames will be, and those are scanned.
__attribute__((noinline)) static void clear_stack(void) {
  char unused[CLEARED_STACK_BYTES];
  memset(unused, 0, sizeof unused);
  __asm__ volatile("" : : "r"(unused) : "memory");
}

static void count_allocation(void) {
  allocated_bytes = (int64_t)GC_get_total_bytes();
  note_heap_size(GC_get_heap_size());
}

static void run_collector(void) {
  clear_stack();
  GC_enable();
  GC_gcollect();
  GC_disable();
  live_bytes = GC_get_heap_size() - GC_get_free_bytes();
  major_collections += 1;
}

static void plan_interval(void) {
  if (live_bytes > heap_capacity - heap_capacity / 32) heap_exhausted();
  interval_bytes = least_interval() + live_bytes * INTERVAL_FACTOR;
  if (interval_bytes > heap_capacity - live_bytes) interval_bytes = heap_capacity - live_bytes;
  gic_limit = ~(word)0;
}

static void collect(void) {
  if (GIC_STATS) count_allocation();
  memset(gic_free_lists, 0, sizeof gic_free_lists);
  run_collector();
  if (live_bytes >= census_bytes || live_bytes > heap_capacity / 2) {
    if (bytes_held_by_constants() > live_bytes / 8 && reset_unreachable_constants()) run_collector();
    census_bytes = ~(word)0;
  }
  word next_census = LEAST_CENSUS_BYTES + live_bytes * CENSUS_FACTOR;
  if (next_census < census_bytes) census_bytes = next_census;
  plan_interval();
}

static void start_heap(void) {
  struct GC_stack_base bottom = {.mem_base = __builtin_frame_address(0)};
  GC_set_stackbottom(NULL, &bottom);
  GC_set_all_interior_pointers(0);
  GC_set_no_dls(1);
  GC_set_markers_count(1);
  GC_set_dont_precollect(1);
  GC_set_warn_proc(GC_ignore_warn_proc);
  GC_init();
  GC_disable();
  GC_clear_roots();
  GC_set_push_other_roots(push_roots);
  GC_register_displacement(EVALUATED);
  area = (word)roots;
  gic_hp = 1;
  heap_capacity = heap_allowance();
  census_bytes = LEAST_CENSUS_BYTES;
  plan_interval();
}
