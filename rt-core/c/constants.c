// Finds the static objects that live code can reach, and resets the constants that it cannot.
//
// An object that does not move is marked in the word before its header, which links it first into
// the list of those that wait to be scanned, and then into the list of those that were.

enum { END_OF_MARKS = 1 };

static word waiting_marks;
static word scanned_marks;

// One byte for each tag, with a bit for each kind whose code was seen.
static word seen_code;

static void start_marking(word zeroed_table) {
  waiting_marks = END_OF_MARKS;
  scanned_marks = END_OF_MARKS;
  seen_code = zeroed_table;
}

static void mark(word value) {
  word object = address_of(value);
  if (LOAD(object - WORD)) return;
  STORE(object - WORD, waiting_marks);
  waiting_marks = object;
}

static void mark_constants_of(word header) {
  word list = gic_constants_of(header);
  while (list && LOAD(list)) {
    mark(LOAD(list));
    list += WORD;
  }
}

// Marks what an object's code can reach, the first time that this code is seen.
static inline void see_code(word header) {
  if ((header & KIND) - 1 >= FRAME) return;
  word entry = seen_code + (header >> TAG_SHIFT);
  word bit = (word)1 << (header & KIND);
  if (UNLIKELY(!(LOAD8(entry) & bit))) {
    STORE8(entry, LOAD8(entry) | bit);
    mark_constants_of(header);
  }
}

// Takes a marked object that is still to be scanned. There must be one.
static word next_marked(void) {
  word object = waiting_marks;
  waiting_marks = LOAD(object - WORD);
  STORE(object - WORD, scanned_marks);
  scanned_marks = object;
  return object;
}

// Gives whether any of them had been evaluated.
static word reset_unmarked_constants(void) {
  word changes = 0;
  for (word list = gic_constants(); list && LOAD(list); list += WORD) {
    word constant = LOAD(list);
    if (LOAD(constant - WORD)) continue;
    changes |= LOAD(constant) ^ LOAD(constant + 2 * WORD);
    STORE(constant, LOAD(constant + 2 * WORD));
  }
  return changes;
}

static void clear_marks_outside(word start, word bytes) {
  word object = scanned_marks;
  while (object != END_OF_MARKS) {
    word next = LOAD(object - WORD);
    if (object - start >= bytes) STORE(object - WORD, 0);
    object = next;
  }
}
