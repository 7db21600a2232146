// The layout of values and objects, and of the runtime's own area. docs/runtime.md draws it.
//
// A value is a `word`. One object may be seen through several of these structures, so a C compiler
// needs -fno-strict-aliasing.

enum {
  IMMEDIATE = 1,
  EVALUATED = 2,
  VALUE_TAG = 3,
};

// Fields of a header. Each kind is given in place.
enum {
  HEADER = 1,
  KIND = 7 << 1,
  CONSTRUCTOR = 0 << 1,
  FUNCTION = 1 << 1,
  SUSPENSION = 2 << 1,
  FRAME = 3 << 1,
  INDIRECTION = 4 << 1,
  SELECTOR = 5 << 1,
  ARRAY = 6 << 1,
  // Indirections, selectors and arrays share this bit. They have no code.
  SPECIAL = 4 << 1,
  POINTERS_SHIFT = 4,
  WIDE = 63 << POINTERS_SHIFT,
  RAW_SHIFT = 10,
  TAG_SHIFT = 14,
  FIRST_SELECTOR_TAG = 3,
};

enum {
  BLACK_HOLE_HEADER = HEADER | SUSPENSION,
  FAILED_HEADER = HEADER | SUSPENSION | 1 << POINTERS_SHIFT | 1 << TAG_SHIFT,
  INDIRECTION_HEADER = HEADER | INDIRECTION | 1 << POINTERS_SHIFT | 2 << TAG_SHIFT,
  ALIAS_HEADER = HEADER | SUSPENSION | 1 << POINTERS_SHIFT | 16 << TAG_SHIFT,
  UPDATE_HEADER = HEADER | FRAME | 2 << POINTERS_SHIFT | 0 << TAG_SHIFT,
  CATCH_HEADER = HEADER | FRAME | 2 << POINTERS_SHIFT | 1 << TAG_SHIFT,
  HANDLER_HEADER = HEADER | FRAME | 2 << POINTERS_SHIFT | 2 << TAG_SHIFT,
  START_HEADER = HEADER | FRAME | 1 << POINTERS_SHIFT | 3 << TAG_SHIFT,
  FORCE_HEADER = HEADER | FRAME | 2 << POINTERS_SHIFT | 4 << TAG_SHIFT,
  ARRAY_HEADER = HEADER | ARRAY | WIDE,
  PINNED_ARRAY_HEADER = ARRAY_HEADER | 1 << TAG_SHIFT,
};

// An object whose header holds its counts. Raw slots follow the pointers.
struct object {
  word header;
  word pointers[];
};

// An array, or another object that is too large for that. Raw bytes follow the pointers.
struct wide_object {
  word header;
  word pointer_count;
  word byte_count;
  word pointers[];
};

struct suspension {
  word header;
  // An indirection's value, a selector's subject, an alias's target, or the exception of a failure.
  word content;
};

// A top-level constant: a static suspension that can be reset.
struct constant {
  word header;
  word value;
  word first_header;
};

// One of the frames that the runtime knows. For any other, use `link_of`.
struct frame {
  word header;
  struct frame *next;
  // The suspension to update or to force, or the handler.
  word held;
};

// What ends a chain of frames.
static struct frame *const NO_FRAME = (struct frame *)IMMEDIATE;

// A chain of frames that waits for a call of foreign code. To a collector it is a catch frame.
struct waiting_chain {
  word header;
  struct waiting_chain *outer;
  struct frame *frames;
};

// A collector takes each word of this for a value.
struct roots {
  // What the program has yet to do.
  struct frame *frames;
  struct waiting_chain *waiting;
  // The table of JavaScript's handles.
  word handles;
  // What the library keeps for foreign calls.
  word foreign[4];
};

enum { RESULT_COUNT = 16, DIGIT_COUNT = 24, GUARD_CAPACITY = 4096 };

struct area {
  // What one frame hands to the next. Those that `gic_result_pointers` lists are roots.
  int64_t results[RESULT_COUNT];
  struct roots roots;
  // Room to format a number.
  uint8_t digits[DIGIT_COUNT];
  // For each descriptor, an immediate or the array that buffers its output. These are roots too.
  word guards[GUARD_CAPACITY];
};

static inline word *result_slot(word index) { return (word *)&area->results[index]; }

static inline word *first_root(void) { return (word *)&area->roots; }

static inline word *end_of_roots(void) { return (word *)(&area->roots + 1); }

static inline void *after(void *start, word bytes) { return (uint8_t *)start + bytes; }

static inline word whole_words(word bytes) { return (bytes + (WORD - 1)) & -(word)WORD; }

static inline struct object *object_of(word value) { return (struct object *)(value & ~(word)VALUE_TAG); }

// For a value whose tag is 0.
static inline struct suspension *suspension_of(word value) { return (struct suspension *)value; }

static inline struct wide_object *as_wide(void *object) { return object; }

static inline word is_wide(word header) { return (header & WIDE) == WIDE; }

// The bytes of a narrow object's pointers.
static inline word narrow_pointer_bytes(word header) {
  return (header >> (POINTERS_SHIFT - WORD_SHIFT)) & (63 << WORD_SHIFT);
}

// A black hole has no pointers, but keeps room for its value.
static inline word narrow_size(word header) {
  word payload = narrow_pointer_bytes(header) + ((header >> (RAW_SHIFT - 3)) & (15 << 3));
  return sizeof(struct object) + (payload ? payload : WORD);
}

static word wide_size(struct wide_object *object) {
  return sizeof(struct wide_object) + object->pointer_count * WORD + whole_words(object->byte_count);
}

static inline word size_of(void *object, word header) {
  return UNLIKELY(is_wide(header)) ? wide_size(object) : narrow_size(header);
}

// The bytes before an object's pointers.
static inline word prefix_bytes(word header) {
  return is_wide(header) ? sizeof(struct wide_object) : sizeof(struct object);
}

static inline word *first_pointer(void *object, word header) { return after(object, prefix_bytes(header)); }

static inline word pointer_bytes(void *object, word header) {
  return is_wide(header) ? as_wide(object)->pointer_count << WORD_SHIFT : narrow_pointer_bytes(header);
}

// The slot that points to the frame to run after this one.
static inline struct frame **link_of(struct frame *frame, word header) {
  return (struct frame **)first_pointer(frame, header);
}

// These take an array's value.
static inline struct wide_object *array_of(word array) { return (struct wide_object *)(array - EVALUATED); }

static inline word *array_slots(word array) { return array_of(array)->pointers; }

static inline uint8_t *array_bytes(word array) { return (uint8_t *)array_of(array)->pointers; }

static inline word byte_count(word array) { return array_of(array)->byte_count; }

// Gives the value of a new array, whose elements are not yet filled.
static inline word start_array(struct wide_object *array, word header, word pointers, word bytes) {
  array->header = header;
  array->pointer_count = pointers;
  array->byte_count = bytes;
  return (word)array + EVALUATED;
}
