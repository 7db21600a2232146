// Tells JavaScript which of its values Haskell no longer holds.
//
// A table of words has an entry for each handle: 0, or the reference that stands for it, which the
// collector does not follow. The entry of a dead one is an immediate, and links it to the next.

static word handle_count;
// One more than the latest dead handle, or 0.
static word dead_handles;

static inline word *handle_entry(word number) { return array_slots(area->roots.handles) + number; }

void gic_foreign_watch_in(word table) {
  if (handle_count) MOVE(array_slots(table), handle_entry(0), handle_count * WORD);
  area->roots.handles = table;
}

void gic_foreign_watch(int64_t number, word reference) {
  if ((word)number >= handle_count) handle_count = (word)number + 1;
  *handle_entry((word)number) = reference;
}

// Gives one more than the number of a dead handle, or 0.
word gic_foreign_dead(void) {
  word found = dead_handles;
  if (found) {
    dead_handles = *handle_entry(found - 1) >> 1;
    *handle_entry(found - 1) = 0;
  }
  return found;
}

// For the host, which knows what the handles' values cost. It may call this wherever it may enter.
void gic_foreign_collect(word whole_heap) {
  if (gic_result_pointers >> RESULT_COUNT) return;
  if (whole_heap) old_bytes_limit = 0;
  collect();
}

static void sweep_handles(void) {
  for (word number = 0; number < handle_count; number += 1) {
    word *entry = handle_entry(number);
    word reference = *entry;
    if ((reference & VALUE_TAG) != EVALUATED || !is_condemned(reference)) continue;
    word moved = object_of(reference)->header;
    if (moved & HEADER) {
      moved = dead_handles << 1 | IMMEDIATE;
      dead_handles = number + 1;
    }
    *entry = moved;
  }
}
