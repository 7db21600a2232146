// The old generation's memory: a sequence of runs, each free, a block of small objects, a large
// array, or a table of the collector's. A major collection frees the runs that it did not mark.

enum {
  RUN_SIZE = 0,
  // The next free run, or the next fresh array.
  RUN_LINK = WORD,
  // Just before the contents, so that `mark` can mark a large array.
  RUN_MARK = 3 * WORD,
  RUN_PREFIX = 4 * WORD,
  // Objects are copied in pieces of this size, so each space ends with as many spare bytes.
  OVERRUN = 4 * WORD,
  LARGE_BYTES = 8 << 10,
  BLOCK_BYTES = 32 << 10,
  // A smaller free run that does not fit a request waits for the next sweep, to keep searches short.
  KEPT_RUN_BYTES = 64 << 10,
};

static word heap_start;
static word heap_top;
// The most that `heap_top - heap_start` may be.
static word heap_capacity;
static word free_runs;

// The bytes of runs in use, and the value of that at which a major collection is due.
static word old_bytes;
static word old_bytes_limit;

// Set during a major collection, whose new runs are born marked.
static word is_major;

// The free part of the block that small old objects go to.
static word old_top;
static word old_limit;

// From the platform: makes memory usable up to an address, or gives 0.
static word extend_memory(word end);

// Gives the address of room for `bytes`, followed by the overrun.
static word allocate_run(word bytes) {
  if (bytes > heap_capacity) heap_exhausted();
  word size = (bytes + (RUN_PREFIX + OVERRUN + 63)) & -(word)64;
  word previous = 0;
  word run = free_runs;
  word room = 0;
  while (run) {
    room = LOAD(run + RUN_SIZE);
    word next = LOAD(run + RUN_LINK);
    if (room < size && room >= KEPT_RUN_BYTES) {
      previous = run;
    } else {
      if (room > size) {
        STORE(run + size + RUN_SIZE, room - size);
        STORE(run + size + RUN_LINK, next);
        STORE(run + size + RUN_MARK, 0);
        next = run + size;
      }
      if (previous) {
        STORE(previous + RUN_LINK, next);
      } else {
        free_runs = next;
      }
      if (room >= size) break;
    }
    run = next;
  }
  if (!run) {
    run = heap_top;
    if (size > heap_capacity - (run - heap_start) || !extend_memory(run + size)) heap_exhausted();
    heap_top = run + size;
    note_heap_size(heap_top - heap_start + (gic_limit - nursery));
  }
  STORE(run + RUN_SIZE, size);
  STORE(run + RUN_MARK, is_major);
  old_bytes += size;
  return run + RUN_PREFIX;
}

// Moves on to a new block with room for `bytes`. The last one ends with the new one's address.
static void open_block(word bytes) {
  word room = BLOCK_BYTES - RUN_PREFIX - OVERRUN;
  if (bytes > room) room = bytes;
  word block = allocate_run(room);
  if (old_top) STORE(old_top, block);
  old_top = block;
  old_limit = block + room;
}

// Frees the unmarked runs, joins neighbours, and clears the marks. Gives the bytes of large arrays.
static word sweep(void) {
  word large_bytes = 0;
  word gap = 0;
  word last_gap = 0;
  free_runs = 0;
  old_bytes = 0;
  for (word run = heap_start; run < heap_top; run += LOAD(run + RUN_SIZE)) {
    if (!LOAD(run + RUN_MARK)) {
      if (!gap) gap = run;
      continue;
    }
    old_bytes += LOAD(run + RUN_SIZE);
    if (LOAD(run + RUN_PREFIX) == PINNED_ARRAY_HEADER) large_bytes += LOAD(run + RUN_SIZE);
    STORE(run + RUN_MARK, 0);
    if (gap) {
      STORE(gap + RUN_SIZE, run - gap);
      STORE(gap + RUN_LINK, 0);
      if (last_gap) {
        STORE(last_gap + RUN_LINK, gap);
      } else {
        free_runs = gap;
      }
      last_gap = gap;
      gap = 0;
    }
  }
  if (gap) heap_top = gap;
  return large_bytes;
}
