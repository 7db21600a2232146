// Builds and changes a random graph, and compares it with a model that is never collected.
//
// The model of an immediate is itself. That of an object is a record.

enum {
  RECORD_KIND = 0,
  RECORD_COUNT = WORD,
  RECORD_RAW_BYTES = 2 * WORD,
  // The model of a suspension's value, or 0.
  RECORD_VALUE = 3 * WORD,
  // The comparison that last saw the object, where it was, and the next record to compare.
  RECORD_ROUND = 4 * WORD,
  RECORD_SEEN = 5 * WORD,
  RECORD_NEXT = 6 * WORD,
  RECORD_CHILDREN = 7 * WORD,
  GRAPH_STEPS = 200000,
};

static word model_top;
static word round_number;
static word records_to_compare;

static word model_of(word index) {
  word model = LOAD(STATICS + MODEL_REGISTERS + index * WORD);
  return !(model & IMMEDIATE) && LOAD(model + RECORD_VALUE) ? LOAD(model + RECORD_VALUE) : model;
}

static void put_both(word index, word value, word model) {
  put(index, value);
  STORE(STATICS + MODEL_REGISTERS + index * WORD, model);
}

static word child_of(word record, word index) { return record + RECORD_CHILDREN + index * WORD; }

static word raw_byte(word record, word index) { return (record / 8 + index * 7) & 255; }

static word record_of(word value, word count, word raw_bytes, word fill) {
  word record = model_top;
  model_top = child_of(record, count);
  STORE(record + RECORD_KIND, LOAD(address_of(value)) & KIND);
  STORE(record + RECORD_COUNT, count);
  STORE(record + RECORD_RAW_BYTES, raw_bytes);
  for (word index = 0; index < count; index += 1) STORE(child_of(record, index), fill);
  for (word index = 0; index < raw_bytes; index += 1) STORE8(slot_of(value, count) + index, raw_byte(record, index));
  return record;
}

static void compare(word value, word model) {
  value = look(value);
  if (!(model & IMMEDIATE) && LOAD(model + RECORD_VALUE)) model = LOAD(model + RECORD_VALUE);
  if (model & IMMEDIATE) {
    expect(value == model, 10);
  } else if (LOAD(model + RECORD_ROUND) == round_number) {
    expect(value == LOAD(model + RECORD_SEEN), 11);
  } else {
    STORE(model + RECORD_ROUND, round_number);
    STORE(model + RECORD_SEEN, value);
    STORE(model + RECORD_NEXT, records_to_compare);
    records_to_compare = model;
  }
}

static void compare_graph(void) {
  round_number += 1;
  for (word index = 0; index < REGISTER_COUNT; index += 1) compare(get(index), model_of(index));
  while (records_to_compare) {
    word record = records_to_compare;
    records_to_compare = LOAD(record + RECORD_NEXT);
    word value = LOAD(record + RECORD_SEEN);
    word kind = LOAD(record + RECORD_KIND);
    word count = LOAD(record + RECORD_COUNT);
    expect((value & VALUE_TAG) == (kind == SUSPENSION ? 0 : EVALUATED), 12);
    word header = LOAD(address_of(value));
    expect((header & (KIND | HEADER)) == (kind | HEADER), 13);
    expect(pointer_bytes(address_of(value), header) == count * WORD, 14);
    for (word index = 0; index < count; index += 1) compare(LOAD(slot_of(value, index)), LOAD(child_of(record, index)));
    for (word index = 0; index < LOAD(record + RECORD_RAW_BYTES); index += 1) {
      expect(LOAD8(slot_of(value, count) + index) == raw_byte(record, index), 15);
    }
  }
}

// The first few registers change rarely, so that what they hold grows old.
static word register_to_change(void) { return below(300) ? 8 + below(REGISTER_COUNT - 8) : below(8); }

static word has_kind(word index, word kind) {
  return !(model_of(index) & IMMEDIATE) && LOAD(model_of(index) + RECORD_KIND) == kind;
}

static word count_in(word index) {
  return model_of(index) & IMMEDIATE ? 0 : LOAD(model_of(index) + RECORD_COUNT);
}

static void add_object(word kind) {
  word count = below(200) ? below(6) : 60 + below(9);
  word raws = below(50) ? below(2) : 15;
  word value = make(kind, PLAIN_CODE, count, raws);
  word record = record_of(value, count, raws * 8, IMMEDIATE);
  for (word index = 0; index < count; index += 1) {
    word source = below(REGISTER_COUNT);
    STORE(slot_of(value, index), get(source));
    STORE(child_of(record, index), model_of(source));
  }
  put_both(register_to_change(), value, record);
}

static void add_array(word source) {
  word count = below(12) ? below(40) : 900 + below(1600);
  word target = below(8) ? register_to_change() : below(8);
  if (below(2)) {
    word slots = gic_new_slots((int64_t)count, get(source));
    put_both(target, slots, record_of(slots, count, 0, model_of(source)));
  } else {
    word bytes = gic_new_bytes((int64_t)(count * 5));
    for (word index = 0; index < count * 5; index += 1) expect(!LOAD8(elements(bytes) + index), 16);
    put_both(target, bytes, record_of(bytes, 0, count * 5, 0));
  }
}

static void copy_between(word source, word target) {
  word from = below(count_in(source));
  word to = below(count_in(target));
  word count = below(count_in(source) - from + 1);
  if (count > count_in(target) - to) count = count_in(target) - to;
  gic_copy_slots(look(get(source)), (int64_t)from, look(get(target)), (int64_t)to, (int64_t)count);
  MOVE(child_of(model_of(target), to), child_of(model_of(source), from), count * WORD);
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
    STORE(model_of(one) + RECORD_VALUE, model_of(other));
  } else if (count_in(one)) {
    word index = below(count_in(one));
    word slot = slot_of(look(get(one)), index);
    if (choice < 65) {
      put_both(register_to_change(), LOAD(slot), LOAD(child_of(model_of(one), index)));
    } else if (choice < 95 && !has_kind(one, SUSPENSION)) {
      gic_write(slot, get(other));
      STORE(child_of(model_of(one), index), model_of(other));
    } else if (has_kind(one, ARRAY)) {
      copy_between(has_kind(other, ARRAY) && count_in(other) ? other : one, one);
    }
  }
}

static word random_graphs(void) {
  if (!model_top) {
    model_top = STATICS + MODEL;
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
