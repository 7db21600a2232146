// Calls from foreign code, and tasks that wait for it. docs/runtime.md gives the protocol.

// From the platform: runs the program until its exports are callable, unless it has been started.
static void start_once(void);
// From the platform: lets generated code use the stack below the caller's frame. It gives what
// `restore_stack` takes.
static word claim_stack(void);
static void restore_stack(word saved);

void gic_foreign_root(int64_t index, word value) { area->roots.foreign[(word)index] = value; }

void gic_foreign_serve(int64_t index, word function) {
  gic_foreign_root(index, function);
  has_foreign_callers = 1;
}

word gic_foreign_bytes(word index) {
  start_once();
  return (word)array_bytes(area->roots.foreign[index]);
}

// The frames of whatever called foreign code wait in a list, so that each entry has a chain of its own.
void gic_foreign_enter(word index, word request) {
  if (gic_result_pointers >> RESULT_COUNT) fail(TEXT("a foreign import that is marked unsafe called Haskell\n"), 1);
  struct roots *roots = &area->roots;
  struct waiting_chain *caller = allocate_frame(sizeof(struct waiting_chain));
  caller->header = CATCH_HEADER;
  caller->outer = roots->waiting;
  caller->frames = roots->frames;
  roots->waiting = caller;

  struct frame *first = allocate_frame(sizeof(struct frame));
  first->header = HANDLER_HEADER;
  first->next = NO_FRAME;
  first->held = roots->foreign[index];
  roots->frames = first;
  *result_slot(0) = request << 1 | IMMEDIATE;
  gic_result_pointers = 1;
  word saved = claim_stack();
  run_frames();
  restore_stack(saved);

  roots->frames = roots->waiting->frames;
  roots->waiting = roots->waiting->outer;
  gic_result_pointers = 0;
}

// Only the driver's frame is on the stack, so the chain is all that remains to be done.
void gic_foreign_switch(word reference) {
  word *slot = object_of(reference)->pointers;
  struct frame *other = (struct frame *)*slot;
  gic_write((word)slot, (word)area->roots.frames);
  area->roots.frames = other;
}
