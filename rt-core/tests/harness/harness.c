// Plays the part of generated code, in the portable subset, so that one harness tests every runtime.
//
// The first argument names a scenario. Each is a function that is called again after every unwinding
// and gives 0 when it is done. A failed check exits with a code that tells which it was.

#ifdef GIC_WASM
#include "runtime.h"
enum { WORD = 4, WORD_SHIFT = 2, gic_limit = 8 << 20, STATICS = (10 << 20) + 4096 };
// The runtime keeps its area to itself.
static struct area *const area = NULL;
#include "object.h"
enum { STATIC_BYTES = 48 << 20 };

static word is_young(word value) { return value < 10 << 20; }

word gic_static_end(void) { return STATICS + STATIC_BYTES; }

static void *new_object(word bytes) {
  gic_hp += bytes;
  return (void *)(gic_hp - bytes);
}
#else
static word static_memory[12 << 20];
#define STATICS static_memory
#define new_object allocate_frame
#endif

// Tags of code.
enum { PLAIN_CODE = 17, REGISTERS_CODE = 18, ADD_CODE = 19, USER_CODE = 20, TAG_LIMIT = 32 };

enum { REGISTER_COUNT = 70 };

// A static object, with the word for its mark.
struct static_object {
  word mark;
  struct constant constant;
};

// A zero-ended list of at most one value.
struct short_list {
  word value;
  word end;
};

struct statics {
  word registers[REGISTER_COUNT];
  word model_registers[REGISTER_COUNT];
  struct short_list reached_by_code[TAG_LIMIT];
  word constants[8];
  struct static_object objects[8];
  word model[];
};

static struct statics *const statics = (struct statics *)STATICS;

static word scenario;
static word phase;
static word counter;
static int64_t seed;

static void expect(word holds, word code) {
  if (!holds) gic_system_exit((int64_t)code);
}

static word below(word bound) {
  seed = (seed * 48271) % 2147483647;
  return (word)(seed >> 4) % bound;
}

static word immediate(word number) { return number * 2 + IMMEDIATE; }

static word get(word index) { return statics->registers[index]; }

static void put(word index, word value) { statics->registers[index] = value; }

static word header_of(word kind, word tag, word pointers, word raws) {
  word counts = pointers < 63 ? pointers << POINTERS_SHIFT | raws << RAW_SHIFT : WIDE;
  return HEADER | kind | counts | tag << TAG_SHIFT;
}

static word header_at(word value) { return object_of(value)->header; }

static word *pointers_of(word value) { return first_pointer(object_of(value), header_at(value)); }

// Gives a new object whose pointers are all immediates.
static word make(word kind, word tag, word pointers, word raws) {
  word header = header_of(kind, tag, pointers, raws);
  word size = prefix_bytes(header) + pointers * WORD + raws * 8;
  struct object *object = new_object(size < 2 * WORD ? 2 * WORD : size);
  object->header = header;
  if (is_wide(header)) {
    as_wide(object)->pointer_count = pointers;
    as_wide(object)->byte_count = raws * 8;
  }
  for (word index = 0; index < pointers; index += 1) first_pointer(object, header)[index] = IMMEDIATE;
  return (word)object + (kind < SUSPENSION ? EVALUATED : 0);
}

static word pair(word first, word second) {
  word value = make(CONSTRUCTOR, 0, 2, 0);
  pointers_of(value)[0] = first;
  pointers_of(value)[1] = second;
  return value;
}

static word selector(word index, word subject) {
  word value = make(SELECTOR, FIRST_SELECTOR_TAG + index, 1, 0);
  suspension_of(value)->content = subject;
  return value;
}

static word black_hole(void) { return make(SUSPENSION, 0, 0, 0); }

static void finish(word hole, word value) {
  struct suspension *suspension = suspension_of(hole);
  suspension->header = INDIRECTION_HEADER;
  suspension->content = value;
  gic_remember((word)&suspension->content);
}

// Looks through indirections and selectors.
static word look(word value) {
  while (!(value & VALUE_TAG)) {
    word header = header_at(value);
    if ((header & KIND) == SUSPENSION) break;
    value = suspension_of(value)->content;
    if ((header & KIND) == SELECTOR) value = pointers_of(look(value))[(header >> TAG_SHIFT) - FIRST_SELECTOR_TAG];
  }
  return value;
}

static word is_full(void) { return gic_hp >= gic_limit; }

// Saves the registers, and gives "unwinding".
static word unwind(void) {
  word frame = gic_push_frame(header_of(FRAME, REGISTERS_CODE, 63, 0), REGISTER_COUNT + 1, 0);
  for (word index = 0; index < REGISTER_COUNT; index += 1) pointers_of(frame)[index + 1] = get(index);
  return 1;
}

static word after_minor_collection(void) {
  while (!is_full()) pair(IMMEDIATE, IMMEDIATE);
  return unwind();
}

static word after_major_collection(void) {
  while (!is_full()) gic_new_bytes(32 << 10);
  return unwind();
}

static word bytes_of(uint8_t *text) {
  word count = 0;
  while (text[count]) count += 1;
  word bytes = gic_new_bytes((int64_t)count);
  MOVE(array_bytes(bytes), text, count);
  return bytes;
}

#include "graphs.c"
#include "scenarios.c"
#include "system.c"

word gic_tag_limit(void) { return TAG_LIMIT; }

word gic_constants(void) { return (word)statics->constants; }

word gic_constants_of(word header) {
  expect(header >> TAG_SHIFT < TAG_LIMIT, 2);
  struct short_list *list = &statics->reached_by_code[header >> TAG_SHIFT];
  return list->value ? (word)list : 0;
}

static word argument_is(uint8_t *text) {
  uint8_t *argument = array_bytes(get(0));
  while (*argument) argument += 1;
  for (word index = 0; argument[1 + index] == text[index]; index += 1) {
    if (!text[index]) return 1;
  }
  return 0;
}

static void start_harness(void) {
  seed = 20240229;
  put(0, gic_new_bytes(1000));
  expect(gic_system_strings(0, get(0)) <= 1000, 3);
  if (argument_is(TEXT("graphs"))) scenario = 1;
  if (argument_is(TEXT("frames"))) scenario = 2;
  if (argument_is(TEXT("constants"))) scenario = 3;
  if (argument_is(TEXT("selectors"))) scenario = 4;
  if (argument_is(TEXT("stream"))) scenario = 5;
  if (argument_is(TEXT("exhaustion"))) scenario = 6;
  if (argument_is(TEXT("impossible"))) scenario = 7;
  if (argument_is(TEXT("files"))) scenario = 8;
  if (argument_is(TEXT("echo"))) scenario = 9;
  if (argument_is(TEXT("promotion"))) scenario = 10;
  for (word index = 0; index < REGISTER_COUNT; index += 1) put(index, IMMEDIATE);
}

static word continue_scenario(void) {
  if (scenario == 1) return random_graphs();
  if (scenario == 2) return deep_frames();
  if (scenario == 3) return unreachable_constants();
  if (scenario == 4) return selector_chains();
  if (scenario == 5) return long_stream();
  if (scenario == 6) return exhaust_heap(1000);
  if (scenario == 7) return exhaust_heap(0x1000000000000001);
  if (scenario == 8) return use_files();
  if (scenario == 10) return early_promotion();
  expect(scenario == 9, 4);
  return echo();
}

word gic_resume(void) {
  word tag = header_at(gic_frame) >> TAG_SHIFT;
  if (tag == ADD_CODE) return resume_addition();
  if (header_at(gic_frame) == HANDLER_HEADER) return resume_handler();
  if (header_at(gic_frame) == START_HEADER) {
    start_harness();
  } else {
    expect(tag == REGISTERS_CODE, 5);
    for (word index = 0; index < REGISTER_COUNT; index += 1) put(index, pointers_of(gic_frame)[index + 1]);
  }
  if (continue_scenario()) return 1;
  word done = bytes_of(TEXT("done\n"));
  gic_system_write(1, done, 0, 5);
  gic_result_pointers = 0;
  return 0;
}
