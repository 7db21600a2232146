// Frames and exceptions, constants, selectors, promotion, constant space, and an exhausted heap.

enum { DEPTH = 300000, CHAIN_LENGTH = 100000, STREAM_LENGTH = 2000000 };

static void push_holding(word header, word value) { ((struct frame *)gic_push_frame(header, 2, 0))->held = value; }

static word held_by_frame(void) { return ((struct frame *)gic_frame)->held; }

static word *result(word index) { return (word *)((int64_t *)gic_results + index); }

static word content_of(word value) { return suspension_of(value)->content; }

static void push_addition(word number) {
  push_holding(header_of(FRAME, ADD_CODE, 2, 0), pair(immediate(number), IMMEDIATE));
}

// Results are a box with a count, a raw word that looks like a pointer, and another box.
static void give(word number) {
  *result(0) = pair(immediate(number), IMMEDIATE);
  *result(1) = 4096;
  *result(15) = pair(immediate(number), IMMEDIATE);
  gic_result_pointers = 1 | 1 << 15;
}

static word number_in(word box) { return pointers_of(look(box))[0] / 2; }

// A frame holding `n` goes 100 deeper first if `n` is `counter`, and otherwise checks and counts.
static word resume_addition(void) {
  word number = number_in(held_by_frame());
  if (number == counter && phase != 0) {
    if (counter < DEPTH) {
      counter += 100;
      for (word depth = counter; depth > number; depth -= 1) push_addition(depth);
      push_addition(number);
      return 1;
    }
    if (phase == 3) {
      gic_throw(pair(immediate(77), IMMEDIATE));
      return 1;
    }
  } else {
    expect(number_in(*result(0)) == number + 1 && *result(1) == 4096, 20);
    expect(number_in(*result(15)) == number + 1, 21);
  }
  give(number);
  return 0;
}

static word resume_handler(void) {
  expect(gic_result_pointers == 1 && number_in(*result(0)) == 77, 22);
  give(number_in(held_by_frame()));
  return 0;
}

// Saves a deep recursion under two runs of update frames and a catch frame.
static word start_recursion(void) {
  counter = 0;
  push_addition(0);
  push_holding(UPDATE_HEADER, get(0));
  push_holding(UPDATE_HEADER, get(1));
  push_holding(UPDATE_HEADER, get(2));
  push_holding(CATCH_HEADER, pair(immediate(5), IMMEDIATE));
  push_holding(UPDATE_HEADER, get(3));
  return unwind();
}

static word deep_frames(void) {
  phase += 1;
  if (phase == 1 || phase == 3) {
    for (word index = 0; index < 4; index += 1) put(index, black_hole());
    return start_recursion();
  }
  for (word index = 0; index < 2; index += 1) {
    expect(header_at(get(index)) == ALIAS_HEADER && look(content_of(get(index))) == look(get(2)), 23);
  }
  if (phase == 2) {
    expect(number_in(get(2)) == 0 && number_in(get(3)) == 0, 24);
    return unwind();
  }
  expect(header_at(get(2)) == FAILED_HEADER && number_in(content_of(get(2))) == 77, 25);
  expect(number_in(get(3)) == 5, 26);
  return 0;
}

static struct constant *constant_at(word index) { return &statics->objects[index].constant; }

static word static_object(word index) { return (word)constant_at(index); }

static void let_code_reach(word tag, word value) { statics->reached_by_code[tag].value = value; }

static word holds_its_number(word index) {
  word constant = static_object(index);
  return header_at(constant) == INDIRECTION_HEADER && number_in(constant) == index;
}

static word is_reset(word index) { return constant_at(index)->header == constant_at(index)->first_header; }

// Constant 0 is reached by a frame's code, 1 by a closure's through a static constructor, 2 by the
// code of the unevaluated constant 3, which a register holds, and 4 only by the code of its own value.
static word unreachable_constants(void) {
  phase += 1;
  if (phase == 1) {
    for (word index = 0; index < 5; index += 1) {
      word header = header_of(SUSPENSION, USER_CODE + index, 0, 0);
      constant_at(index)->header = header;
      constant_at(index)->first_header = header;
      statics->constants[index] = static_object(index);
      if (index < 3) finish(static_object(index), pair(immediate(index), IMMEDIATE));
    }
    struct object *constructor = object_of(static_object(5));
    constructor->header = header_of(CONSTRUCTOR, 100, 2, 0);
    constructor->pointers[0] = static_object(5) + EVALUATED;
    constructor->pointers[1] = static_object(1);
    let_code_reach(REGISTERS_CODE, static_object(0));
    let_code_reach(USER_CODE + 5, static_object(5) + EVALUATED);
    let_code_reach(USER_CODE + 3, static_object(2));
    let_code_reach(USER_CODE + 6, static_object(4));
    put(0, make(1 << 1, USER_CODE + 5, 1, 0));
    put(1, static_object(3));
    finish(static_object(4), pair(make(SUSPENSION, USER_CODE + 6, 0, 0), IMMEDIATE));
  }
  if (phase <= 3) return after_minor_collection();
  if (phase == 4 || phase == 6) {
    expect(holds_its_number(0) && holds_its_number(1) && holds_its_number(2), 30);
    if (phase == 6) {
      expect(is_reset(4), 31);
      put(0, IMMEDIATE);
      put(1, IMMEDIATE);
    }
    // A large array brings on a major collection.
    word bytes = gic_new_bytes(phase == 4 ? 12 << 20 : 80 << 20);
    gic_write((word)&pointers_of(look(static_object(phase == 4 ? 0 : 1)))[1], bytes);
  }
  if (phase < 8) return after_major_collection();
  expect(holds_its_number(0) && is_reset(1) && is_reset(2), 32);
  return 0;
}

static word steps_to_subject(word value) {
  word steps = 0;
  for (; !(value & VALUE_TAG) && (header_at(value) & KIND) == SELECTOR; steps += 1) value = content_of(value);
  return steps;
}

// Register 0 is a chain through fields, 1 a chain through subjects, and 2 a chain stuck on register 3.
// All of 1 and 2 wait for that suspension. Register 4 selects itself.
static word selector_chains(void) {
  if (!phase) {
    phase = 1;
    put(3, black_hole());
    put(5, black_hole());
    put(0, immediate(42));
    put(1, get(5));
    put(2, get(3));
    put(6, immediate(43));
    put(7, black_hole());
  }
  while (counter < CHAIN_LENGTH) {
    if (is_full()) return unwind();
    counter += 1;
    put(1, selector(1, get(1)));
    put(2, selector(0, get(2)));
    put(6, pair(IMMEDIATE, get(6)));
    word subject = black_hole();
    put(8, pair(pair(subject, get(0)), get(8)));
    put(0, selector(1, subject));
  }
  phase += 1;
  if (phase == 2) {
    finish(get(5), get(6));
    for (word list = get(8); list != IMMEDIATE; list = pointers_of(list)[1]) {
      finish(pointers_of(pointers_of(list)[0])[0], pointers_of(list)[0]);
    }
    put(4, selector(0, get(7)));
    finish(get(7), pair(get(4), IMMEDIATE));
    return after_major_collection();
  }
  expect(get(0) == immediate(42) && get(1) == immediate(43), 40);
  expect(steps_to_subject(get(2)) == CHAIN_LENGTH, 41);
  expect(steps_to_subject(get(4)) == 1 && pointers_of(look(content_of(get(4))))[0] == get(4), 42);
  return 0;
}

// An old suspension's value is promoted at its first collection, and so is what fills an old array.
// The suspension at the end of a stream is not.
static word early_promotion(void) {
  phase += 1;
  if (phase == 1) put(0, black_hole());
  if (phase == 3) {
    finish(get(0), pair(IMMEDIATE, black_hole()));
    put(1, gic_new_slots(3000, black_hole()));
  }
  if (phase <= 3) return after_minor_collection();
  word cell = look(get(0));
  expect(!is_young(cell) && is_young(pointers_of(cell)[1]), 45);
  expect(!is_young(array_slots(get(1))[0]), 46);
  return 0;
}

// Runs under a small heap limit. The stream's first suspension is old, and so is a cell that is
// written millions of times between collections.
static word long_stream(void) {
  phase += 1;
  if (phase == 1) {
    put(0, black_hole());
    put(1, pair(IMMEDIATE, IMMEDIATE));
  }
  if (phase <= 3) return after_minor_collection();
  if (phase == 4) {
    word young = pair(immediate(9), IMMEDIATE);
    for (word index = 0; index < 10000000; index += 1) gic_write((word)pointers_of(get(1)), index & 1 ? young : IMMEDIATE);
  }
  while (counter < STREAM_LENGTH) {
    if (is_full()) return unwind();
    counter += 1;
    word tail = black_hole();
    finish(get(0), pair(counter % 2000 ? IMMEDIATE : gic_new_slots(3000, tail), tail));
    put(0, tail);
  }
  expect(number_in(pointers_of(get(1))[0]) == 9, 50);
  return 0;
}

// Guards a buffer that nothing else holds, and then keeps arrays until the heap runs out.
static word exhaust_heap(int64_t count) {
  if (!phase) {
    phase = 1;
    word buffer = gic_new_bytes(8192);
    *(int64_t *)array_bytes(buffer) = 8;
    gic_copy_bytes(bytes_of(TEXT("pending\n")), 0, buffer, 8, 8);
    gic_system_guard_buffer(1, buffer);
  }
  while (!is_full()) put(0, pair(gic_new_slots(count, IMMEDIATE), get(0)));
  return unwind();
}
