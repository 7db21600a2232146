// Builds and changes a random graph, and compares it with a model that is never collected.
//
// The model of an immediate is itself. That of an object is a record.

struct record {
  word kind;
  word count;
  word raw_bytes;
  // The model of a suspension's value, or 0.
  word value;
  // The comparison that last saw the object, where it was, and the next record to compare.
  word round;
  word seen;
  struct record *next;
  word children[];
};

enum { GRAPH_STEPS = 200000 };

static struct record *model_top;
static word round_number;
static struct record *records_to_compare;

static word settled(word model) {
  struct record *record = (struct record *)model;
  return !(model & IMMEDIATE) && record->value ? record->value : model;
}

static word model_of(word index) { return settled(statics->model_registers[index]); }

static struct record *record_in(word index) { return (struct record *)model_of(index); }

static void put_both(word index, word value, word model) {
  put(index, value);
  statics->model_registers[index] = model;
}

static word raw_byte(struct record *record, word index) { return ((word)record / 8 + index * 7) & 255; }

static struct record *record_of(word value, word count, word raw_bytes, word fill) {
  struct record *record = model_top;
  model_top = (struct record *)(record->children + count);
  record->kind = header_at(value) & KIND;
  record->count = count;
  record->raw_bytes = raw_bytes;
  for (word index = 0; index < count; index += 1) record->children[index] = fill;
  uint8_t *raw = (uint8_t *)(pointers_of(value) + count);
  for (word index = 0; index < raw_bytes; index += 1) raw[index] = raw_byte(record, index);
  return record;
}

static void compare(word value, word model) {
  value = look(value);
  model = settled(model);
  struct record *record = (struct record *)model;
  if (model & IMMEDIATE) {
    expect(value == model, 10);
  } else if (record->round == round_number) {
    expect(value == record->seen, 11);
  } else {
    record->round = round_number;
    record->seen = value;
    record->next = records_to_compare;
    records_to_compare = record;
  }
}

static void compare_graph(void) {
  round_number += 1;
  for (word index = 0; index < REGISTER_COUNT; index += 1) compare(get(index), model_of(index));
  while (records_to_compare) {
    struct record *record = records_to_compare;
    records_to_compare = record->next;
    word value = record->seen;
    expect((value & VALUE_TAG) == (record->kind == SUSPENSION ? 0 : EVALUATED), 12);
    word header = header_at(value);
    expect((header & (KIND | HEADER)) == (record->kind | HEADER), 13);
    expect(pointer_bytes(object_of(value), header) == record->count * WORD, 14);
    word *pointers = pointers_of(value);
    for (word index = 0; index < record->count; index += 1) compare(pointers[index], record->children[index]);
    uint8_t *raw = (uint8_t *)(pointers + record->count);
    for (word index = 0; index < record->raw_bytes; index += 1) expect(raw[index] == raw_byte(record, index), 15);
  }
}

// The first few registers change rarely, so that what they hold grows old.
static word register_to_change(void) { return below(300) ? 8 + below(REGISTER_COUNT - 8) : below(8); }

static word has_kind(word index, word kind) {
  return !(model_of(index) & IMMEDIATE) && record_in(index)->kind == kind;
}

static word count_in(word index) {
  return model_of(index) & IMMEDIATE ? 0 : record_in(index)->count;
}

static void add_object(word kind) {
  word count = below(200) ? below(6) : 60 + below(9);
  word raws = below(50) ? below(2) : 15;
  word value = make(kind, PLAIN_CODE, count, raws);
  struct record *record = record_of(value, count, raws * 8, IMMEDIATE);
  for (word index = 0; index < count; index += 1) {
    word source = below(REGISTER_COUNT);
    pointers_of(value)[index] = get(source);
    record->children[index] = model_of(source);
  }
  put_both(register_to_change(), value, (word)record);
}

static void add_array(word source) {
  word count = below(12) ? below(40) : 900 + below(1600);
  word target = below(8) ? register_to_change() : below(8);
  if (below(2)) {
    word slots = gic_new_slots((int64_t)count, get(source));
    put_both(target, slots, (word)record_of(slots, count, 0, model_of(source)));
  } else {
    word bytes = gic_new_bytes((int64_t)(count * 5));
    for (word index = 0; index < count * 5; index += 1) expect(!array_bytes(bytes)[index], 16);
    put_both(target, bytes, (word)record_of(bytes, 0, count * 5, 0));
  }
}

static void copy_between(word source, word target) {
  word from = below(count_in(source));
  word to = below(count_in(target));
  word count = below(count_in(source) - from + 1);
  if (count > count_in(target) - to) count = count_in(target) - to;
  gic_copy_slots(look(get(source)), (int64_t)from, look(get(target)), (int64_t)to, (int64_t)count);
  MOVE(record_in(target)->children + to, record_in(source)->children + from, count * WORD);
}

// Hides a value behind a selector, whose subject may be hidden too.
static word disguised(word value) {
  word index = below(2);
  word subject = index ? pair(IMMEDIATE, value) : pair(value, IMMEDIATE);
  if (!below(3)) subject = selector(0, pair(subject, IMMEDIATE));
  if (!below(3) && subject & EVALUATED) {
    word suspension = black_hole();
    finish(suspension, subject);
    subject = suspension;
  }
  return selector(index, subject);
}

static void change_graph(void) {
  word choice = below(100);
  word one = below(REGISTER_COUNT);
  word other = below(REGISTER_COUNT);
  // Spells of growth and of decay take turns.
  if (choice < (counter / 10000 % 4 ? 26 : 8)) {
    add_object(below(4) ? CONSTRUCTOR : 1 << 1);
  } else if (choice >= 26 && choice < 34) {
    add_object(SUSPENSION);
  } else if (choice < 35) {
    put_both(register_to_change(), immediate(counter), immediate(counter));
  } else if (choice < 38) {
    put(one, disguised(get(one)));
  } else if (choice < 41) {
    add_array(one);
  } else if (choice < 55) {
    if (!has_kind(one, SUSPENSION) || has_kind(other, SUSPENSION)) return;
    finish(look(get(one)), look(get(other)));
    record_in(one)->value = model_of(other);
  } else if (count_in(one)) {
    word index = below(count_in(one));
    word *slot = pointers_of(look(get(one))) + index;
    if (choice < 65) {
      put_both(register_to_change(), *slot, record_in(one)->children[index]);
    } else if (choice < 95 && !has_kind(one, SUSPENSION)) {
      gic_write((word)slot, get(other));
      record_in(one)->children[index] = model_of(other);
    } else if (has_kind(one, ARRAY)) {
      copy_between(has_kind(other, ARRAY) && count_in(other) ? other : one, one);
    }
  }
}

static word random_graphs(void) {
  if (!model_top) {
    model_top = (struct record *)statics->model;
    for (word index = 0; index < REGISTER_COUNT; index += 1) put_both(index, IMMEDIATE, IMMEDIATE);
  }
  if (counter >= phase) {
    compare_graph();
    phase = counter + 1000;
  }
  while (counter < GRAPH_STEPS) {
    counter += 1;
    // Several steps between checks, as in the slack.
    if (counter % 4 == 0 && is_full()) return unwind();
    if (counter % 5000 == 0) return below(4) ? after_minor_collection() : after_major_collection();
    change_graph();
  }
  compare_graph();
  return 0;
}
