// Finds the static objects that live code can reach, and resets the constants that it cannot.
//
// An object that does not move is marked in the word before its header, which links it first into
// the list of those that wait to be scanned, and then into the list of those that were.

// The word before a header. It is NULL while the object is not marked.
struct mark {
  struct mark *next;
};

static struct mark *const END_OF_MARKS = (struct mark *)1;

static struct mark *waiting_marks;
static struct mark *scanned_marks;

// One byte for each tag, with a bit for each kind whose code was seen.
static uint8_t *seen_code;

static inline struct mark *mark_of(void *object) { return (struct mark *)object - 1; }

static void mark(word value) {
  struct mark *own = mark_of(object_of(value));
  if (own->next) return;
  own->next = waiting_marks;
  waiting_marks = own;
}

static inline void start_marking(uint8_t *table) {
  waiting_marks = END_OF_MARKS;
  scanned_marks = END_OF_MARKS;
  seen_code = table;
  FILL(table, 0, gic_tag_limit());
  // A later input at the prompt may need any constant.
  if (GIC_IMAGE) {
    for (word *list = (word *)gic_constants(); *list; list += 1) mark(*list);
  }
}

static void mark_constants_of(word header) {
  for (word *list = (word *)gic_constants_of(header); list && *list; list += 1) mark(*list);
}

// Marks what an object's code can reach, the first time that this code is seen.
static inline void see_code(word header) {
  if ((header & KIND) - 1 >= FRAME) return;
  uint8_t *entry = seen_code + (header >> TAG_SHIFT);
  word bit = (word)1 << (header & KIND);
  if (UNLIKELY(!(*entry & bit))) {
    *entry |= bit;
    mark_constants_of(header);
  }
}

// Takes a marked object that is still to be scanned. There must be one.
static inline struct object *next_marked(void) {
  struct mark *first = waiting_marks;
  waiting_marks = first->next;
  first->next = scanned_marks;
  scanned_marks = first;
  return (struct object *)(first + 1);
}

static inline void reset_unmarked_constants(void) {
  for (struct constant **list = (struct constant **)gic_constants(); list && *list; list += 1) {
    struct constant *constant = *list;
    if (!mark_of(constant)->next) constant->header = constant->first_header;
  }
}

static inline void clear_marks_outside(word start, word bytes) {
  while (scanned_marks != END_OF_MARKS) {
    struct mark *first = scanned_marks;
    scanned_marks = first->next;
    if ((word)(first + 1) - start >= bytes) first->next = NULL;
  }
}
