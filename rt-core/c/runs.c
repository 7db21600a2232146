// The copying collector's old generation: a sequence of runs, each free, a block of small objects, a
// large array, or a table of the collector's. A major collection frees the runs that it did not mark.

struct run {
  // In bytes, with these fields.
  word size;
  // The next free run, or the next fresh array.
  struct run *next;
  word padding;
  // Just before the contents, so that `mark` can mark a large array.
  word mark;
  word contents[];
};

enum {
  BLOCK_BYTES = 32 << 10,
  // A smaller free run that does not fit a request waits for the next sweep, to keep searches short.
  KEPT_RUN_BYTES = 64 << 10,
};

static word heap_start;
static word heap_top;
static struct run *free_runs;

// The runs of the large arrays of values made since the last collection.
static struct run *fresh_arrays;

// The free part of the block that small old objects go to.
static word old_top;
static word old_limit;
// The first small object that has yet to be scanned.
static word old_scan;

// From the platform: makes memory usable up to an address, or gives 0.
static word extend_memory(word end);

// Gives a run with room for `bytes` and one more word. During a major collection it is born marked.
static struct run *allocate_run(word bytes) {
  if (bytes > heap_capacity) heap_exhausted();
  word size = (bytes + (sizeof(struct run) + WORD + 63)) & -(word)64;
  struct run *previous = NULL;
  struct run *run = free_runs;
  while (run) {
    word room = run->size;
    struct run *next = run->next;
    if (room < size && room >= KEPT_RUN_BYTES) {
      previous = run;
    } else {
      if (room > size) {
        struct run *rest = after(run, size);
        rest->size = room - size;
        rest->next = next;
        rest->mark = 0;
        next = rest;
      }
      if (previous) {
        previous->next = next;
      } else {
        free_runs = next;
      }
      if (room >= size) break;
    }
    run = next;
  }
  if (!run) {
    run = (struct run *)heap_top;
    if (size > heap_capacity - (heap_top - heap_start) || !extend_memory(heap_top + size)) heap_exhausted();
    heap_top += size;
    note_heap_size(heap_top - heap_start + (gic_limit - nursery));
  }
  run->size = size;
  run->mark = is_major;
  old_bytes += size;
  return run;
}

// Moves on to a new block with room for `bytes`. The last one ends with the new one's address.
static void open_block(word bytes) {
  word room = BLOCK_BYTES - sizeof(struct run) - WORD;
  if (bytes > room) room = bytes;
  word block = (word)allocate_run(room)->contents;
  if (old_top) *(word *)old_top = block;
  old_top = block;
  old_limit = block + room;
}

static inline void *allocate_old(word size) {
  if (UNLIKELY(size > old_limit - old_top)) open_block(size);
  word object = old_top;
  old_top = object + size;
  return (void *)object;
}

static inline struct object *next_to_scan(void) {
  struct object *object = (struct object *)old_scan;
  if ((word)object == old_top) return NULL;
  if (UNLIKELY(!(object->header & HEADER))) object = (struct object *)object->header;
  old_scan = (word)object + size_of(object, object->header);
  return object;
}

static inline void *allocate_large(word size, word has_pointers) {
  struct run *run = allocate_run(size);
  if (has_pointers) {
    run->next = fresh_arrays;
    fresh_arrays = run;
  }
  return run->contents;
}

static inline word *enlarge_table(word *table, word used, word capacity) {
  word *larger = allocate_run(capacity)->contents;
  if (used) MOVE(larger, table, used);
  return larger;
}

// Frees the unmarked runs, joins neighbours, and clears the marks. Gives the bytes of large arrays.
static inline word sweep(void) {
  word large_bytes = 0;
  struct run *gap = NULL;
  struct run *last_gap = NULL;
  free_runs = NULL;
  old_bytes = 0;
  for (struct run *run = (struct run *)heap_start; (word)run < heap_top; run = after(run, run->size)) {
    if (!run->mark) {
      if (!gap) gap = run;
      continue;
    }
    old_bytes += run->size;
    if (run->contents[0] == PINNED_ARRAY_HEADER) large_bytes += run->size;
    run->mark = 0;
    if (gap) {
      gap->size = (word)run - (word)gap;
      gap->next = NULL;
      if (last_gap) {
        last_gap->next = gap;
      } else {
        free_runs = gap;
      }
      last_gap = gap;
      gap = NULL;
    }
  }
  if (gap) heap_top = (word)gap;
  return large_bytes;
}
