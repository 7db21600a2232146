// Sets the mark bits of Boehm's collector, from a precise walk of both generations.
//
// The library's own marker knows nothing of laziness. This one, like the copying collector, evaluates
// selectors, drops indirections, and resets the constants that no live code can reach. It also lists
// the old slots that hold young values, for the minor collection that follows it.

struct slots {
  word *first;
  word *end;
};

// The rest of each object that the walk has left for one of its children.
static struct slots *mark_stack;
static word mark_stack_capacity;

// A bit for each young word. It is NULL but during the walk.
static uint8_t *young_marks;

// The bytes that the last walk met, static objects included.
static word marked_bytes;

// How many objects are being fetched from memory at a time.
enum { FETCHED_AHEAD = 16 };

static inline word young_index(struct object *object) { return ((word)object - gic_young) / WORD; }

static inline word is_static(struct object *object) { return !is_young((word)object) && !GC_is_heap_ptr(object); }

static inline word is_marked(struct object *object) {
  if (!is_young((word)object)) return (word)GC_is_marked(object);
  return young_marks[young_index(object) / 8] >> young_index(object) % 8 & 1;
}

static inline void set_mark(struct object *object) {
  if (is_young((word)object)) {
    young_marks[young_index(object) / 8] |= 1 << young_index(object) % 8;
  } else {
    GC_set_mark_bit(object);
  }
}

static inline word is_condemned(word value) {
  if (!young_marks) return is_in_condemned_range(value);
  return !is_static(object_of(value)) && !is_marked(object_of(value));
}

// Nothing moves during the walk.
static inline word has_readable_fields(word value) { return young_marks || is_in_condemned_range(value); }

// Gives the value that a slot should hold instead, if it holds an indirection or a selector in the heap.
static inline word shortened(word value) {
  while (!(value & VALUE_TAG)) {
    word kind = suspension_of(value)->header & KIND;
    if ((kind != INDIRECTION && kind != SELECTOR) || !is_condemned(value)) break;
    value = kind == INDIRECTION ? suspension_of(value)->content : select_field(value);
  }
  return value;
}

// Counts an object that was just marked, and gives its pointers.
static inline struct slots enter(struct object *object) {
  word header = object->header;
  if ((header & KIND) == STUCK) object->header = header - (STUCK - SELECTOR);
  see_code(header);
  marked_bytes += size_of(object, header);
  word *first = first_pointer(object, header);
  return (struct slots){first, after(first, pointer_bytes(object, header))};
}

// Marks what a slot points to. Gives that object if its pointers are to be visited, or else NULL.
static inline struct object *visit(word *slot) {
  word value = shortened(*slot);
  if (value != *slot) *slot = value;
  if (value & IMMEDIATE) return NULL;
  if (is_young(value) && !is_young((word)slot)) remember((word)slot);
  struct object *object = object_of(value);
  if (is_static(object)) {
    mark(value);
    return NULL;
  }
  if (is_marked(object)) return NULL;
  set_mark(object);
  return object;
}

// Marks all that these slots reach, roughly depth first. A slot waits in a queue while its object
// comes from memory.
static void mark_from(struct slots slots) {
  word *queue[FETCHED_AHEAD];
  word entered = 0, left = 0, depth = 0;
  while (1) {
    while (entered - left < FETCHED_AHEAD && (slots.first < slots.end || depth)) {
      if (slots.first == slots.end) slots = mark_stack[--depth];
      word *slot = slots.first++;
      if (*slot & IMMEDIATE) continue;
      prefetch((void *)*slot);
      queue[entered++ % FETCHED_AHEAD] = slot;
    }
    if (left == entered) return;
    struct object *object = visit(queue[left++ % FETCHED_AHEAD]);
    if (!object) continue;
    if (UNLIKELY(depth == mark_stack_capacity)) mark_stack = grown(mark_stack, &mark_stack_capacity, sizeof slots);
    if (slots.first < slots.end) mark_stack[depth++] = slots;
    slots = enter(object);
  }
}

static void mark_live_objects(void) {
  young_marks = checked(calloc(young_index((struct object *)gic_hp) / 8 + 1, 1));
  start_marking(checked(malloc(gic_tag_limit())));
  marked_bytes = 0;
  mark_from((struct slots){first_root(), end_of_roots()});
  for (word index = 0; index < RESULT_COUNT; index += 1) {
    if (gic_result_pointers >> index & 1) mark_from((struct slots){result_slot(index), result_slot(index) + 1});
  }
  mark_from((struct slots){area->guards, area->guards + guard_count});
  while (waiting_marks != END_OF_MARKS) mark_from(enter(next_marked()));
  reset_unmarked_constants();
  clear_marks_outside(0, 0);
  free(seen_code);
  free(young_marks);
  young_marks = NULL;
}
