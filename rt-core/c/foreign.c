// Calls from foreign code, and tasks that wait for it. docs/runtime.md gives the protocol.

// From the platform: runs the program until its exports are callable, unless it has been started.
static void start_once(void);
// From the platform: lets generated code use the stack below the caller's frame. It gives what
// `restore_stack` takes.
static word claim_stack(void);
static void restore_stack(word saved);

void gic_foreign_root(int64_t index, word value) { STORE(area + FOREIGN_ROOTS + (word)index * WORD, value); }

void gic_foreign_serve(int64_t index, word function) {
  gic_foreign_root(index, function);
  has_foreign_callers = 1;
}

word gic_foreign_bytes(word index) {
  start_once();
  return elements(LOAD(area + FOREIGN_ROOTS + index * WORD));
}

// The frames of whatever called foreign code wait in a list, so that each entry has a chain of its own.
void gic_foreign_enter(word index, word request) {
  if (gic_result_pointers >> RESULT_COUNT) fail(TEXT("a foreign import that is marked unsafe called Haskell\n"), 1);
  word outer = allocate_frame(3 * WORD);
  STORE(outer, CATCH_HEADER);
  STORE(outer + WORD, LOAD(area + OUTER_ROOT));
  STORE(outer + 2 * WORD, LOAD(area + FRAMES_ROOT));
  STORE(area + OUTER_ROOT, outer);

  word first = allocate_frame(3 * WORD);
  STORE(first, HANDLER_HEADER);
  STORE(first + WORD, NO_FRAME);
  STORE(first + 2 * WORD, LOAD(area + FOREIGN_ROOTS + index * WORD));
  STORE(area + FRAMES_ROOT, first);
  STORE(area + RESULTS, request << 1 | IMMEDIATE);
  gic_result_pointers = 1;
  word saved = claim_stack();
  run_frames();
  restore_stack(saved);

  outer = LOAD(area + OUTER_ROOT);
  STORE(area + FRAMES_ROOT, LOAD(outer + 2 * WORD));
  STORE(area + OUTER_ROOT, LOAD(outer + WORD));
  gic_result_pointers = 0;
}

// Only the driver's frame is on the stack, so the chain is all that remains to be done.
void gic_foreign_switch(word reference) {
  word slot = reference + (WORD - EVALUATED);
  word other = LOAD(slot);
  gic_write(slot, LOAD(area + FRAMES_ROOT));
  STORE(area + FRAMES_ROOT, other);
}
