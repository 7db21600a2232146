// The copying collector's major collection. It copies every small object, and marks the others.

enum {
  // A major collection is due when the old generation has grown by this many times what the last
  // one copied, plus the large arrays that it kept, plus a nursery.
  GROWTH_FACTOR = 2,
};

// The static objects. The range may wrap around.
static word static_start;
static word static_bytes;

static inline word is_condemned(word value) { return is_in_condemned_range(value); }

// A copied object keeps its fields. Those of an old one may already point to copies.
static inline word has_readable_fields(word value) { return is_in_condemned_range(value); }

// Gives the bytes of the object's pointers.
static word trace_unmoved(struct object *object, word promoting) {
  word header = object->header;
  word *slot = first_pointer(object, header);
  word bytes = pointer_bytes(object, header);
  trace(slot, after(slot, bytes), promoting);
  return bytes;
}

static inline void trace_new_arrays(void) {
  // The small ones are waiting to be scanned.
  trace(NULL, NULL, PROMOTE_NONE);
  for (; fresh_arrays; fresh_arrays = fresh_arrays->next) {
    trace_unmoved((struct object *)fresh_arrays->contents, PROMOTE_ALL);
  }
}

static void start_new_blocks(void) {
  open_block(0);
  old_scan = old_top;
}

// Sets the size at which the next major collection is due, so that it has room to copy into.
static void plan_growth(word large_bytes, word traced_bytes) {
  word small_bytes = old_bytes - large_bytes;
  word room = heap_capacity - old_bytes;
  if (room < small_bytes || room - small_bytes < heap_capacity / 32) heap_exhausted();
  word most = (room - small_bytes) / 2;
  word growth = (small_bytes + traced_bytes) * GROWTH_FACTOR + large_bytes + (gic_limit - nursery);
  // Near the capacity, the sum above may have wrapped around.
  if (growth > most || old_bytes > most) growth = most;
  old_bytes_limit = old_bytes + growth;
}

static void collect_all(void) {
  condemned_start = static_start + static_bytes;
  condemned_bytes = -static_bytes;
  forget_all();
  fresh_arrays = NULL;
  start_marking((uint8_t *)allocate_run(gic_tag_limit())->contents);
  is_major = 1;
  start_new_blocks();

  trace_roots();
  word static_slot_bytes = 0;
  while (waiting_marks != END_OF_MARKS) {
    struct object *object = next_marked();
    see_code(object->header);
    word bytes = trace_unmoved(object, PROMOTE_NONE);
    if (!is_condemned((word)object)) static_slot_bytes += WORD + bytes;
  }

  is_major = 0;
  if (HAS_HANDLES) sweep_handles();
  reset_unmarked_constants();
  // Large arrays stay marked for the sweep.
  clear_marks_outside(condemned_start, condemned_bytes);
  plan_growth(sweep(), static_slot_bytes);
}

static inline void start_old_generation(void) {
  heap_top = heap_start;
  start_new_blocks();
  plan_growth(0, 0);
}
