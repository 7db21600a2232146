// The generational copying collector.
//
// A live object goes from the nursery to a survivor space, and from there to the old generation.
// Aging matters: if the tail of a lazy stream were promoted, its update would keep the next
// nursery's worth of the stream alive, and so on for ever. A minor collection skips the aging of what
// an old, immutable object reaches. A major one never does, which ends any such run.

enum {
  // A major collection is due when the old generation has grown by this many times what the last
  // one copied, plus the large arrays that it kept, plus a nursery.
  GROWTH_FACTOR = 2,
};

// The size of each of the two survivor spaces, the one that is being filled, and its free part.
static word survivor_bytes;
static word survivor_start;
static word survivor_top;
// The sum of the two spaces' addresses.
static word survivor_sum;

// The static objects. The range may wrap around.
static word static_start;
static word static_bytes;

// The runs of the large arrays of values made since the last collection. None of their slots need
// be in the remembered set.
static struct run *fresh_arrays;

// The remembered set that the last minor collection emptied.
static word *spare_set_start;
static word *spare_set_limit;

// The addresses that this collection frees. The range may wrap around.
static word condemned_start;
static word condemned_bytes;

static inline word is_condemned(word value) { return value - condemned_start < condemned_bytes; }

// A copied object keeps its fields. Those of an old one may already point to copies.
static inline word has_readable_fields(word value) { return is_condemned(value); }

static inline void *allocate_frame(word bytes) {
  word frame = gic_hp;
  gic_hp = frame + bytes;
  return (void *)frame;
}

// From the platform: updates its weak references, once all that lives has been copied.
static void sweep_handles(void);

// The bytes from the nursery's start to the end of its slack.
static inline word nursery_reach(void) { return gic_young + gic_young_bytes - nursery; }

// Copies all that a range of slots reaches, breadth first. With `aging` 0, what the slots themselves
// point to is promoted; otherwise it is the bytes of the nursery and its slack.
static void trace(word *slot, word *end, word aging) {
  word start = condemned_start;
  word bytes = condemned_bytes;
  word young = survivor_top;
  word young_scan = young;
  word young_limit = survivor_start + survivor_bytes - OVERRUN;
  word old = old_top;
  word old_scan = old;
  while (1) {
    while (slot < end) {
      word value = *slot;
      if (value & IMMEDIATE) {
        slot += 1;
        continue;
      }
      if (value - start >= bytes) {
        if (UNLIKELY(is_major)) mark(value);
        slot += 1;
        continue;
      }
      struct object *object = object_of(value);
      // Once the object is copied, this is the copy's value.
      word header = object->header;
      if (header & HEADER) {
        if (header & SPECIAL) {
          if (LIKELY((header & KIND) == INDIRECTION)) {
            *slot = ((struct suspension *)object)->content;
            continue;
          }
          if ((header & KIND) == SELECTOR) {
            *slot = select_field(value);
            continue;
          }
          if (header == PINNED_ARRAY_HEADER) {
            mark(value);
            slot += 1;
            continue;
          }
          if ((header & KIND) == STUCK) object->header = header - (STUCK - SELECTOR);
        }
        word size = narrow_size(header);
        if (UNLIKELY(is_wide(header))) size = wide_size(as_wide(object));
        word copy = young;
        if ((word)object - nursery < aging && size <= young_limit - young) {
          young += size;
        } else {
          if (UNLIKELY(size > old_limit - old)) {
            old_top = old;
            open_block(size);
            old = old_top;
          }
          copy = old;
          old += size;
        }
        copy_piece((void *)copy, object);
        if (size > OVERRUN) {
          for (word done = OVERRUN; done < size; done += OVERRUN) {
            copy_piece((void *)(copy + done), after(object, done));
          }
        }
        if (GIC_STATS) copied_bytes += (int64_t)size;
        header = copy + (value & EVALUATED);
        object->header = header;
      }
      *slot = header;
      // One branch, which is rarely taken, tests for an old slot with a young value.
      if (UNLIKELY(is_young(header) > is_young((word)slot))) remember((word)slot);
      slot += 1;
    }

    struct object *object = (struct object *)old_scan;
    word is_old = old_scan != old;
    if (is_old) {
      // A full block ends with the address of the next.
      if (UNLIKELY(!(object->header & HEADER))) object = (struct object *)object->header;
    } else {
      if (young_scan == young) break;
      object = (struct object *)young_scan;
    }
    word header = object->header;
    word size = narrow_size(header);
    slot = object->pointers;
    end = after(slot, narrow_pointer_bytes(header));
    if (UNLIKELY(is_wide(header))) {
      size = wide_size(as_wide(object));
      slot = as_wide(object)->pointers;
      end = slot + as_wide(object)->pointer_count;
    }
    if (is_old) {
      old_scan = (word)object + size;
      aging = 0;
    } else {
      young_scan = (word)object + size;
      aging = nursery_reach();
    }
    if (is_major) {
      aging = nursery_reach();
      see_code(header);
    }
  }
  survivor_top = young;
  old_top = old;
}

static void trace_roots(void) {
  word aging = nursery_reach();
  trace(first_root(), end_of_roots(), aging);
  for (word index = 0; index < RESULT_COUNT; index += 1) {
    if (gic_result_pointers >> index & 1) trace(result_slot(index), result_slot(index) + 1, aging);
  }
  trace(area->guards, area->guards + guard_count, aging);
}

// Gives the bytes of the object's pointers.
static word trace_unmoved(struct object *object, word aging) {
  word header = object->header;
  word *slot = first_pointer(object, header);
  word bytes = pointer_bytes(object, header);
  trace(slot, after(slot, bytes), aging);
  return bytes;
}

static void collect_young(void) {
  condemned_start = gic_young;
  condemned_bytes = gic_young_bytes;
  word *start = set_start;
  word *top = set_top;
  word *limit = set_limit;
  set_start = spare_set_start;
  set_top = spare_set_start;
  set_limit = spare_set_limit;
  spare_set_start = start;
  spare_set_limit = limit;

  for (struct run *run = fresh_arrays; run; run = run->next) trace_unmoved((struct object *)run->contents, 0);
  for (word *entry = start; entry < top; entry += 1) {
    word *slot = remembered_slot(*entry);
    word value = *slot;
    // A slot that points to the new survivors was listed twice.
    if (is_young_value(value) && value - survivor_start >= survivor_bytes) {
      trace(slot, slot + 1, *entry & LASTING ? 0 : nursery_reach());
    }
  }
  trace_roots();
  sweep_handles();
  if (GIC_STATS) minor_collections += 1;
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
  set_start = NULL;
  set_top = NULL;
  set_limit = NULL;
  spare_set_start = NULL;
  spare_set_limit = NULL;
  start_marking((uint8_t *)allocate_run(gic_tag_limit())->contents);
  is_major = 1;
  open_block(0);

  trace_roots();
  word static_slot_bytes = 0;
  while (waiting_marks != END_OF_MARKS) {
    struct object *object = next_marked();
    see_code(object->header);
    word bytes = trace_unmoved(object, nursery_reach());
    if (!is_condemned((word)object)) static_slot_bytes += WORD + bytes;
  }

  is_major = 0;
  sweep_handles();
  reset_unmarked_constants();
  // Large arrays stay marked for the sweep.
  clear_marks_outside(condemned_start, condemned_bytes);
  plan_growth(sweep(), static_slot_bytes);
  if (GIC_STATS) major_collections += 1;
}

static void count_allocation(void) {
  allocated_bytes += (int64_t)(gic_hp - nursery);
  gic_hp = nursery;
}

static void collect(void) {
  if (GIC_STATS) count_allocation();
  survivor_start = survivor_sum - survivor_start;
  survivor_top = survivor_start;
  if (old_bytes >= old_bytes_limit) {
    collect_all();
  } else {
    collect_young();
  }
  fresh_arrays = NULL;
  gic_hp = nursery;
}

// The platform has set the nursery, the young range, the static range and the heap's capacity.
static void start_collector(word survivors, word each, word heap) {
  survivor_bytes = each;
  survivor_start = survivors;
  survivor_sum = 2 * survivors + each;
  heap_start = heap;
  heap_top = heap;
  gic_hp = nursery;
  open_block(0);
  plan_growth(0, 0);
}
