// The young generation, and the copying that both kinds of collection use.
//
// A live object goes from the nursery to a survivor space, and from there to the old generation.
// Aging matters: if the tail of a lazy stream were promoted, its update would keep the next
// nursery's worth of the stream alive, and so on for ever. A minor collection skips the aging of the
// values that an old, immutable object reaches, but not of the suspensions, which will soon let go of
// what they hold. A major one never skips it, which ends any such run.

// Which of the objects that some slots point to are promoted without aging. Each is a mask for
// `value | IMMEDIATE`.
enum { PROMOTE_NONE = 0, PROMOTE_EVALUATED = EVALUATED, PROMOTE_ALL = IMMEDIATE };

enum { PREFETCH_BYTES = 128 * WORD, CACHE_LINE_BYTES = 64 };

// The size of each of the two survivor spaces, the one that is being filled, and its free part.
static word survivor_bytes;
static word survivor_start;
static word survivor_top;
// The sum of the two spaces' addresses.
static word survivor_sum;

// The latest old array. It will be scanned whole, so none of its slots need be in the remembered set.
static word newest_array;

// The addresses that this collection copies from. The range may wrap around.
static word condemned_start;
static word condemned_bytes;

static inline word is_in_condemned_range(word value) { return value - condemned_start < condemned_bytes; }

static inline void *allocate_frame(word bytes) {
  word frame = gic_hp;
  gic_hp = frame + bytes;
  return (void *)frame;
}

// From the platform: updates its weak references, once all that lives has been copied.
static void sweep_handles(void);

// Whether a value is in the nursery or its slack.
static inline word is_newborn(word value) { return value - nursery < gic_young + gic_young_bytes - nursery; }

// Following a list would wait for memory at every cell. But a program makes the cells in order, and a
// collection copies them in order, so the cells to come are likely to lie a little further on.
static inline void fetch_ahead(struct object *object) {
  prefetch(after(object, PREFETCH_BYTES));
  prefetch(after(object, PREFETCH_BYTES + CACHE_LINE_BYTES));
}

// The first and the last piece may overlap, so most objects need no loop.
static inline void copy_object(void *target, void *source, word size) {
  word last = size - PIECE_BYTES;
  copy_piece(target, source);
  copy_piece(after(target, last), after(source, last));
  for (word done = PIECE_BYTES; done < last; done += PIECE_BYTES) copy_piece(after(target, done), after(source, done));
}

// Copies all that a range of slots reaches.
static void trace(word *slot, word *end, word promoting) {
  word start = condemned_start;
  word bytes = condemned_bytes;
  word young = survivor_top;
  word young_scan = young;
  word young_limit = survivor_start + survivor_bytes;
  while (1) {
    while (slot < end) {
      word value = *slot;
      if (value & IMMEDIATE) {
        slot += 1;
        continue;
      }
      if (value - start >= bytes) {
        if (MAJOR_COPIES && UNLIKELY(is_major)) mark(value);
        slot += 1;
        continue;
      }
      struct object *object = object_of(value);
      fetch_ahead(object);
      // Once the object is copied, this is the copy's value.
      word header = object->header;
      if (header & HEADER) {
        if (header & SPECIAL) {
          if (LIKELY((header & KIND) == INDIRECTION)) {
            *slot = ((struct suspension *)object)->content;
            continue;
          }
          if (HAS_SELECTORS && (header & KIND) == SELECTOR) {
            *slot = select_field(value);
            continue;
          }
          if (MAJOR_COPIES && header == PINNED_ARRAY_HEADER) {
            mark(value);
            slot += 1;
            continue;
          }
          if (HAS_SELECTORS && (header & KIND) == STUCK) object->header = header - (STUCK - SELECTOR);
        }
        word size = size_of(object, header);
        word copy = young;
        if (!((value | IMMEDIATE) & promoting) && is_newborn(value) && size <= young_limit - young) {
          young += size;
        } else {
          copy = (word)allocate_old(size);
        }
        copy_object((void *)copy, object, size);
        if (GIC_STATS) copied_bytes += (int64_t)size;
        header = copy + (value & EVALUATED);
        object->header = header;
      }
      *slot = header;
      // One branch, which is rarely taken, tests for an old slot with a young value.
      if (UNLIKELY(is_young(header) > is_young((word)slot))) remember((word)slot + (promoting ? LASTING : 0));
      slot += 1;
    }

    struct object *object = next_to_scan();
    promoting = PROMOTE_EVALUATED;
    if (!object) {
      if (young_scan == young) break;
      object = (struct object *)young_scan;
      young_scan += size_of(object, object->header);
      promoting = PROMOTE_NONE;
    }
    word header = object->header;
    slot = object->pointers;
    end = after(slot, narrow_pointer_bytes(header));
    if (UNLIKELY(is_wide(header))) {
      slot = as_wide(object)->pointers;
      end = slot + as_wide(object)->pointer_count;
      // Or else every slot of an array might have to be remembered.
      if (promoting) promoting = PROMOTE_ALL;
    }
    if (is_major) {
      promoting = PROMOTE_NONE;
      if (MAJOR_COPIES) see_code(header);
    }
  }
  survivor_top = young;
}

static void trace_roots(void) {
  trace(first_root(), end_of_roots(), PROMOTE_NONE);
  for (word index = 0; index < RESULT_COUNT; index += 1) {
    if (gic_result_pointers >> index & 1) trace(result_slot(index), result_slot(index) + 1, PROMOTE_NONE);
  }
  trace(area->guards, area->guards + guard_count, PROMOTE_NONE);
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

  trace_new_arrays();
  for (word *entry = start; entry < top; entry += 1) {
    word *slot = remembered_slot(*entry);
    word value = *slot;
    // A slot that points to the new survivors was listed twice.
    if (is_young_value(value) && value - survivor_start >= survivor_bytes) {
      trace(slot, slot + 1, *entry & LASTING ? PROMOTE_EVALUATED : PROMOTE_NONE);
    }
  }
  trace_roots();
  if (HAS_HANDLES) sweep_handles();
}

static void count_allocation(void) { allocated_bytes += (int64_t)(gic_hp - nursery); }

static void collect(void) {
  if (GIC_STATS) count_allocation();
  survivor_start = survivor_sum - survivor_start;
  survivor_top = survivor_start;
  if (old_bytes >= old_bytes_limit) {
    collect_all();
    if (GIC_STATS) major_collections += 1;
  } else {
    collect_young();
    if (GIC_STATS) minor_collections += 1;
  }
  newest_array = 0;
  gic_hp = nursery;
}

// The platform has set the nursery, the young range, and what the old generation needs.
static inline void start_collector(word survivors, word each) {
  survivor_bytes = each;
  survivor_start = survivors;
  survivor_sum = 2 * survivors + each;
  gic_hp = nursery;
  start_old_generation();
}
