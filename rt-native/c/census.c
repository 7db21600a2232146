// Finds the constants that nothing reaches, under Boehm's collector, to which they are all roots.
//
// It walks the heap precisely from the true roots, setting a spare bit in each header, and then
// walks it again to clear them.

#define VISITED ((word)1 << 32)

static word *census_stack;
static word census_depth;
static word census_capacity;

// What the spare bit of a visited object is, in this walk.
static word visited_state;

// Whether this walk follows code and static objects.
static word marks_statics;

static word census_bytes_seen;

static void census_visit(word slot) {
  word value = LOAD(slot);
  if (value & IMMEDIATE) return;
  word object = address_of(value);
  if (!GC_is_heap_ptr((void *)object)) {
    if (marks_statics) mark(object);
    return;
  }
  if ((LOAD(object) & VISITED) == visited_state) return;
  STORE(object, LOAD(object) ^ VISITED);
  if (census_depth == census_capacity) {
    census_capacity = census_capacity * 2 + 1024;
    census_stack = realloc(census_stack, census_capacity * WORD);
    if (!census_stack) heap_exhausted();
  }
  census_stack[census_depth++] = object;
}

static void census_scan(word object) {
  word header = LOAD(object) & ~VISITED;
  if (marks_statics) see_code(header);
  census_bytes_seen += WORD + pointer_bytes(object, header) + (is_wide(header) ? LOAD(object + 2 * WORD) : WORD);
  word first = first_pointer(object, header);
  // Backwards, so that a list's element is done before its tail, and the stack stays short.
  for (word slot = first + pointer_bytes(object, header); slot > first; slot -= WORD) census_visit(slot - WORD);
}

static void census_drain(void) {
  while (census_depth) census_scan(census_stack[--census_depth]);
}

// An estimate. It is usually small, and then the whole heap need not be walked.
static word bytes_held_by_constants(void) {
  for (int walk = 0; walk < 2; walk += 1) {
    visited_state = walk == 0 ? VISITED : 0;
    census_bytes_seen = 0;
    visit_constants(census_visit);
    census_drain();
  }
  return census_bytes_seen;
}

// Gives whether a constant lost its value.
static word reset_unreachable_constants(void) {
  void *table = calloc(gic_tag_limit() + 1, 1);
  if (!table) heap_exhausted();
  start_marking((word)table);
  visited_state = VISITED;
  marks_statics = 1;
  visit_roots(census_visit);
  census_drain();
  while (waiting_marks != END_OF_MARKS) {
    census_scan(next_marked());
    census_drain();
  }

  visited_state = 0;
  marks_statics = 0;
  visit_roots(census_visit);
  for (word object = scanned_marks; object != END_OF_MARKS; object = LOAD(object - WORD)) census_scan(object);
  census_drain();

  word any_reset = reset_unmarked_constants();
  clear_marks_outside(0, 0);
  free(table);
  return any_reset;
}
