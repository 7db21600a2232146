// Sets the mark bits of Boehm's collector, from a precise walk of the heap.
//
// The library's own marker knows nothing of laziness. This one, like the copying collector, evaluates
// selectors, drops indirections, and resets the constants that no live code can reach.

struct slots {
  word *first;
  word *end;
};

// The rest of each object that the walk has left for one of its children.
static struct slots *mark_stack;
static word mark_stack_capacity;

// The bytes that the last walk met, in the heap and in static objects.
static word marked_bytes;

static inline word is_condemned(word value) {
  return GC_is_heap_ptr(object_of(value)) && !GC_is_marked(object_of(value));
}

// Nothing moves.
static inline word has_readable_fields(word value) {
  (void)value;
  return 1;
}

static void grow_mark_stack(void) {
  mark_stack_capacity = mark_stack_capacity * 2 + 1024;
  mark_stack = realloc(mark_stack, mark_stack_capacity * sizeof(struct slots));
  if (!mark_stack) heap_exhausted();
}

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
  marked_bytes += is_wide(header) ? wide_size(as_wide(object)) : narrow_size(header);
  word *first = first_pointer(object, header);
  return (struct slots){first, after(first, pointer_bytes(object, header))};
}

// Marks all that these slots reach, depth first. An object's last pointer needs no stack.
static void mark_from(struct slots slots) {
  word depth = 0;
  while (slots.first < slots.end || depth) {
    if (slots.first == slots.end) slots = mark_stack[--depth];
    word *slot = slots.first++;
    word value = shortened(*slot);
    if (value != *slot) *slot = value;
    if (value & IMMEDIATE) continue;
    struct object *object = object_of(value);
    if (!GC_is_heap_ptr(object)) {
      mark(value);
    } else if (!GC_is_marked(object)) {
      GC_set_mark_bit(object);
      if (UNLIKELY(depth == mark_stack_capacity)) grow_mark_stack();
      if (slots.first < slots.end) mark_stack[depth++] = slots;
      slots = enter(object);
    }
  }
}

static void mark_live_objects(void) {
  static uint8_t *table;
  if (!table) table = malloc(gic_tag_limit() + 1);
  if (!table) heap_exhausted();
  start_marking(table);
  marked_bytes = 0;
  mark_from((struct slots){first_root(), end_of_roots()});
  for (word index = 0; index < RESULT_COUNT; index += 1) {
    if (gic_result_pointers >> index & 1) mark_from((struct slots){result_slot(index), result_slot(index) + 1});
  }
  mark_from((struct slots){area->guards, area->guards + guard_count});
  while (waiting_marks != END_OF_MARKS) mark_from(enter(next_marked()));
  reset_unmarked_constants();
  clear_marks_outside(0, 0);
}
