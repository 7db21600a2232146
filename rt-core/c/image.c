// Carries the heap from the program of one input at the prompt to that of the next.
//
// At its exit a program writes an image: a copy of all that its constants and its roots reach. The next
// one reads it before it starts. Between the two, gic rewrites the image's symbols, since the programs
// number their code and place their static objects differently. docs/runtime.md has more.

// In an image, a value that is not immediate is the offset of an object or of a symbol, plus its tag.
struct image {
  word bytes;
  word constant_count;
  // With the constants, which come first.
  word static_count;
  word tag_limit;
  word guard_count;
  // One for each static object, each function tag and each suspension tag, which is 0 if it is not used.
  // After them come each constant's header, and then the values: those of the constants, the foreign
  // roots and the guards. The objects are last.
  word symbols[];
};

// Bits of a static object's symbol. gic replaces them by one more than its position in the next program.
enum { IS_REFERRED_TO = 1, IS_COMPUTED = 2 };

enum { IMAGE_DESCRIPTOR = 200, FOREIGN_ROOT_COUNT = 4 };

static struct image *image;
static word image_capacity;
static word is_abandoned;

static inline word *constant_headers(void) { return image->symbols + image->static_count + 2 * image->tag_limit; }

static inline word *image_values(void) { return constant_headers() + image->constant_count; }

static inline word image_value_count(void) { return image->constant_count + FOREIGN_ROOT_COUNT + image->guard_count; }

static inline word offset_in_image(void *address) { return (word)address - (word)image; }

// The symbol of a header's code, or NULL if it has none.
static word *symbol_of(word header) {
  word *symbol = image->symbols + image->static_count + (header >> TAG_SHIFT);
  if ((header & KIND) == SUSPENSION) return symbol + image->tag_limit;
  if ((header & KIND) == FUNCTION) return symbol;
  return NULL;
}

static word list_length(word *list) {
  word length = 0;
  while (list[length]) length += 1;
  return length;
}

// The list of the other static objects follows that of the constants.
static struct object *static_at(word position, word constant_count) {
  return object_of(((word *)gic_constants())[position + (position >= constant_count)]);
}

// Gives the offset of more room at the image's end. The image may move.
static word extend_image(word bytes) {
  word offset = image ? image->bytes : 0;
  if (bytes > image_capacity - offset) {
    if (offset + bytes > heap_capacity / 2) heap_exhausted();
    image_capacity = 2 * (offset + bytes);
    struct image *larger = allocate_large(image_capacity, 0);
    if (offset) MOVE(larger, image, offset);
    image = larger;
  }
  image->bytes = offset + bytes;
  return offset;
}

// Copies an object unless its header is its offset already. Gives its value in the image.
static word saved(word value) {
  if (value & IMMEDIATE) return value;
  struct object *object = object_of(value);
  word header = object->header;
  if (header == INDIRECTION_HEADER) return saved(suspension_of(value)->content);
  if (header & HEADER) {
    word size = size_of(object, header);
    word offset = extend_image(size);
    MOVE(after(image, offset), object, size);
    object->header = offset;
    if (symbol_of(header)) *symbol_of(header) = header;
  } else if (header < offset_in_image(constant_headers())) {
    word *symbol = after(image, header);
    *symbol |= IS_REFERRED_TO;
  }
  return object->header + (value & EVALUATED);
}

static void save_slots(word offset, word bytes) {
  for (word end = offset + bytes; offset < end; offset += WORD) {
    word value = saved(*(word *)after(image, offset));
    *(word *)after(image, offset) = value;
  }
}

static inline void start_image(void) {
  word constants = list_length((word *)gic_constants());
  word statics = constants + list_length((word *)gic_constants() + constants + 1);
  word words = statics + 2 * gic_tag_limit() + 2 * constants + FOREIGN_ROOT_COUNT + guard_count;
  image = NULL;
  image_capacity = 0;
  extend_image(sizeof(struct image) + words * WORD);
  FILL(image->symbols, 0, words * WORD);
  image->constant_count = constants;
  image->static_count = statics;
  image->tag_limit = gic_tag_limit();
  image->guard_count = guard_count;
  word *values = image_values();
  for (word position = 0; position < constants; position += 1) {
    struct constant *constant = (struct constant *)static_at(position, constants);
    values[position] = IMMEDIATE;
    if (constant->header == constant->first_header) continue;
    image->symbols[position] = IS_COMPUTED;
    constant_headers()[position] = constant->header;
    if (narrow_pointer_bytes(constant->header)) values[position] = constant->value;
  }
  MOVE(values + constants, area->roots.foreign, FOREIGN_ROOT_COUNT * WORD);
  MOVE(values + constants + FOREIGN_ROOT_COUNT, area->guards, guard_count * WORD);
  for (word position = 0; position < statics; position += 1) {
    static_at(position, constants)->header = offset_in_image(image->symbols + position);
  }
}

// After a failure the heap may be half collected.
static void abandon_image(void) { is_abandoned = 1; }

// It ruins the heap.
static void save_image(void) {
  if (is_abandoned) return;
  start_image();
  word offset = image->bytes;
  save_slots(offset_in_image(image_values()), image_value_count() * WORD);
  while (offset < image->bytes) {
    struct object *object = after(image, offset);
    word header = object->header;
    word size = size_of(object, header);
    save_slots(offset + prefix_bytes(header), pointer_bytes(object, header));
    offset += size;
  }
  write_all(IMAGE_DESCRIPTOR, (uint8_t *)image, image->bytes);
}

// Each symbol and each object's header in the image holds an address by now.
static void load_slots(word *slot, word bytes) {
  for (word *end = after(slot, bytes); slot < end; slot += 1) {
    word value = *slot;
    if (value & IMMEDIATE) continue;
    *slot = *(word *)after(image, value & ~(word)VALUE_TAG) + (value & EVALUATED);
  }
}

static inline void load_objects(word first) {
  word offset = first;
  while (offset < image->bytes) {
    struct object *object = after(image, offset);
    word header = object->header;
    word size = size_of(object, header);
    struct object *copy =
        header == PINNED_ARRAY_HEADER ? allocate_large(size, as_wide(object)->pointer_count) : allocate_old(size);
    MOVE(copy, object, size);
    if (symbol_of(header)) copy->header = *symbol_of(header);
    object->header = (word)copy;
    offset += size;
  }
  while (first < image->bytes) {
    struct object *copy = *(struct object **)after(image, first);
    load_slots(first_pointer(copy, copy->header), pointer_bytes(copy, copy->header));
    first += size_of(copy, copy->header);
  }
}

// Gives 0 if there is none.
static inline word read_image(void) {
  int64_t size = gic_system_status(IMAGE_DESCRIPTOR, 0);
  if (size <= 0) return 0;
  word array = gic_new_raw_bytes(size + LARGE_BYTES);
  int64_t done = 0;
  while (done < size) {
    int64_t count = gic_system_read(IMAGE_DESCRIPTOR, array, done, size - done);
    if (count <= 0) fail(TEXT("cannot read the values of the earlier inputs\n"), 1);
    done += count;
  }
  image = (struct image *)array_bytes(array);
  return 1;
}

// All that it makes is old, so no slot has to be remembered.
static void load_image(void) {
  if (!read_image()) return;
  word constants = list_length((word *)gic_constants());
  for (word *symbol = image->symbols; symbol < image->symbols + image->static_count; symbol += 1) {
    if (*symbol) *symbol = (word)static_at(*symbol - 1, constants);
  }
  word *values = image_values();
  load_objects(offset_in_image(values + image_value_count()));
  load_slots(values, image_value_count() * WORD);
  for (word position = 0; position < image->constant_count; position += 1) {
    struct constant *constant = (struct constant *)image->symbols[position];
    if (!constant || !constant_headers()[position]) continue;
    constant->header = constant_headers()[position];
    constant->value = values[position];
  }
  values += image->constant_count;
  MOVE(area->roots.foreign, values, FOREIGN_ROOT_COUNT * WORD);
  guard_count = image->guard_count;
  MOVE(area->guards, values + FOREIGN_ROOT_COUNT, guard_count * WORD);
}
