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
static word fresh_arrays;

// The remembered set that the last minor collection emptied.
static word spare_set_start;
static word spare_set_limit;

static inline word allocate_frame(word bytes) {
  word frame = gic_hp;
  gic_hp = frame + bytes;
  return frame;
}

// From the platform: updates its weak references, once all that lives has been copied.
static void sweep_handles(void);

// The bytes from the nursery's start to the end of its slack.
static inline word nursery_reach(void) { return gic_young + gic_young_bytes - nursery; }

// A black hole has no pointers, but keeps room for its value.
static inline word narrow_size(word header) {
  word payload = narrow_pointer_bytes(header) + ((header >> (RAW_SHIFT - 3)) & (15 << 3));
  return WORD + (payload ? payload : WORD);
}

static inline word wide_size(word object) {
  return WIDE_PREFIX + LOAD(object + WORD) * WORD + whole_words(LOAD(object + 2 * WORD));
}

// Copies all that a range of slots reaches, breadth first. With `aging` 0, what the slots themselves
// point to is promoted; otherwise it is the bytes of the nursery and its slack.
static void trace(word slot, word end, word aging) {
  word start = condemned_start;
  word bytes = condemned_bytes;
  word young = survivor_top;
  word young_scan = young;
  word young_limit = survivor_start + survivor_bytes - OVERRUN;
  word old = old_top;
  word old_scan = old;
  while (1) {
    while (slot < end) {
      word value = LOAD(slot);
      if (value & IMMEDIATE) {
        slot += WORD;
        continue;
      }
      if (value - start >= bytes) {
        if (UNLIKELY(is_major)) mark(value);
        slot += WORD;
        continue;
      }
      word object = address_of(value);
      word header = LOAD(object);
      if (header & HEADER) {
        if (header & SPECIAL) {
          if (LIKELY((header & KIND) == INDIRECTION)) {
            STORE(slot, LOAD(object + WORD));
            continue;
          }
          if ((header & KIND) == SELECTOR) {
            STORE(slot, select_field(value));
            continue;
          }
          if (header == PINNED_ARRAY_HEADER) {
            mark(value);
            slot += WORD;
            continue;
          }
          if ((header & KIND) == STUCK) STORE(object, header - (STUCK - SELECTOR));
        }
        word size = narrow_size(header);
        if (UNLIKELY(is_wide(header))) size = wide_size(object);
        word copy = young;
        if (object - nursery < aging && size <= young_limit - young) {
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
        copy_piece(copy, object);
        if (size > OVERRUN) {
          for (word done = OVERRUN; done < size; done += OVERRUN) copy_piece(copy + done, object + done);
        }
        if (GIC_STATS) copied_bytes += (int64_t)size;
        header = copy + (value & EVALUATED);
        STORE(object, header);
      }
      STORE(slot, header);
      // One branch, which is rarely taken, tests for an old slot with a young value.
      if (UNLIKELY(is_young(header) > is_young(slot))) remember(slot);
      slot += WORD;
    }

    word object = old_scan;
    word is_old = old_scan != old;
    if (is_old) {
      if (UNLIKELY(!(LOAD(object) & HEADER))) object = LOAD(object);
    } else {
      object = young_scan;
      if (object == young) break;
    }
    word header = LOAD(object);
    word size = narrow_size(header);
    slot = object + WORD;
    end = slot + narrow_pointer_bytes(header);
    if (UNLIKELY(is_wide(header))) {
      size = wide_size(object);
      slot = object + WIDE_PREFIX;
      end = slot + LOAD(object + WORD) * WORD;
    }
    if (is_old) {
      old_scan = object + size;
      aging = 0;
    } else {
      young_scan = object + size;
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
  trace(area + FRAMES_ROOT, area + ROOTS_END, nursery_reach());
  word result = area + RESULTS;
  for (word mask = gic_result_pointers; mask; mask >>= 1) {
    if (mask & 1) trace(result, result + WORD, nursery_reach());
    result += 8;
  }
  trace(guard_slot(0), guard_slot(guard_count), nursery_reach());
}

// Gives the bytes of the object's pointers.
static word trace_unmoved(word object, word aging) {
  word header = LOAD(object);
  word slot = first_pointer(object, header);
  word bytes = pointer_bytes(object, header);
  trace(slot, slot + bytes, aging);
  return bytes;
}

static void collect_young(void) {
  condemned_start = gic_young;
  condemned_bytes = gic_young_bytes;
  word start = set_start;
  word top = set_top;
  word limit = set_limit;
  set_start = spare_set_start;
  set_top = spare_set_start;
  set_limit = spare_set_limit;
  spare_set_start = start;
  spare_set_limit = limit;

  for (word run = fresh_arrays; run; run = LOAD(run + RUN_LINK)) trace_unmoved(run + RUN_PREFIX, 0);
  for (word entry = start; entry < top; entry += WORD) {
    word slot = address_of(LOAD(entry));
    word value = LOAD(slot);
    // A slot that points to the new survivors was listed twice.
    if (is_young_value(value) && value - survivor_start >= survivor_bytes) {
      trace(slot, slot + WORD, LOAD(entry) & LASTING ? 0 : nursery_reach());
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
  set_start = 0;
  set_top = 0;
  set_limit = 0;
  spare_set_start = 0;
  spare_set_limit = 0;
  word table = allocate_run(gic_tag_limit());
  FILL(table, 0, gic_tag_limit());
  start_marking(table);
  is_major = 1;
  open_block(0);

  trace_roots();
  word static_slot_bytes = 0;
  while (waiting_marks != END_OF_MARKS) {
    word object = next_marked();
    see_code(LOAD(object));
    word bytes = trace_unmoved(object, nursery_reach());
    if (!is_condemned(object)) static_slot_bytes += WORD + bytes;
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
  fresh_arrays = 0;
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
