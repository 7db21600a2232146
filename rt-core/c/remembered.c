// The remembered set: every old or static slot that holds a young value.
//
// An entry is the slot's address, plus `LASTING` if the slot is not expected to change again, so that
// an evaluated value there may as well be promoted at once. A full set drops its stale and repeated
// entries, and grows only if that frees less than half of it.

enum { LASTING = 1, FIRST_SET_BYTES = 16 << 10 };

static word *set_start;
static word *set_top;
static word *set_limit;

// The set that the last minor collection emptied.
static word *spare_set_start;
static word *spare_set_limit;

static inline word is_young(word address) { return address - gic_young < gic_young_bytes; }

static inline word is_young_value(word value) { return is_young(value) && !(value & IMMEDIATE); }

static inline word *remembered_slot(word entry) { return (word *)(entry & ~(word)LASTING); }

static void make_room_to_remember(void) {
  // While the set is filtered, a slot that is already kept poses as an immediate.
  word *kept = set_start;
  for (word *entry = set_start; entry < set_top; entry += 1) {
    word *slot = remembered_slot(*entry);
    if (is_young_value(*slot)) {
      *slot += IMMEDIATE;
      *kept = *entry;
      kept += 1;
    }
  }
  for (word *entry = set_start; entry < kept; entry += 1) {
    word *slot = remembered_slot(*entry);
    *slot -= IMMEDIATE;
  }
  word used = (word)kept - (word)set_start;
  word capacity = (word)set_limit - (word)set_start;
  if (used >= capacity / 2) {
    capacity = capacity ? capacity * 2 : FIRST_SET_BYTES;
    set_start = enlarge_table(set_start, used, capacity);
    set_limit = after(set_start, capacity);
  }
  set_top = after(set_start, used);
}

// A major collection makes the set anew.
static inline void forget_all(void) {
  set_start = NULL;
  set_top = NULL;
  set_limit = NULL;
  spare_set_start = NULL;
  spare_set_limit = NULL;
}

static void remember(word entry) {
  if (UNLIKELY(set_top == set_limit)) make_room_to_remember();
  *set_top = entry;
  set_top += 1;
}

void gic_remember(word slot) {
  if (!is_young(slot) && is_young_value(*(word *)slot)) remember(slot + LASTING);
}

static inline void write_slot(word *slot, word value) {
  word previous = *slot;
  *slot = value;
  if (is_young_value(value) && !is_young_value(previous) && !is_young((word)slot)) remember((word)slot);
}

void gic_write(word slot, word value) { write_slot((word *)slot, value); }
