// The layout of values and objects, and of the runtime's own area.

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
  WIDE_PREFIX = 3 * WORD,
};

// The runtime's area, as offsets from `area`.
enum {
  RESULT_COUNT = 16,
  RESULTS = 0,
  FRAMES_ROOT = RESULTS + RESULT_COUNT * 8,
  // The frames that wait for a call of foreign code, the table of handles, and the library's own four.
  OUTER_ROOT = FRAMES_ROOT + WORD,
  HANDLES_ROOT = OUTER_ROOT + WORD,
  FOREIGN_ROOTS = HANDLES_ROOT + WORD,
  ROOTS_END = FOREIGN_ROOTS + 4 * WORD,
  DIGITS_END = FRAMES_ROOT + 96,
  GUARDS = DIGITS_END,
  GUARD_CAPACITY = 4096,
  AREA_BYTES = GUARDS + GUARD_CAPACITY * WORD,
};

static inline word address_of(word value) { return value & ~(word)VALUE_TAG; }

static inline word is_wide(word header) { return (header & WIDE) == WIDE; }

static inline word whole_words(word bytes) { return (bytes + (WORD - 1)) & -(word)WORD; }

// The bytes of a narrow object's pointers.
static inline word narrow_pointer_bytes(word header) {
  return (header >> (POINTERS_SHIFT - WORD_SHIFT)) & (63 << WORD_SHIFT);
}

static inline word first_pointer(word object, word header) {
  return object + (is_wide(header) ? WIDE_PREFIX : WORD);
}

static inline word pointer_bytes(word object, word header) {
  return is_wide(header) ? LOAD(object + WORD) << WORD_SHIFT : narrow_pointer_bytes(header);
}

// The address of an array's first element.
static inline word elements(word array) { return array + (WIDE_PREFIX - EVALUATED); }

static inline word byte_count(word array) { return LOAD(array + (2 * WORD - EVALUATED)); }
