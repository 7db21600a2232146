// The driver loop: it collects when that is due, and resumes the saved frames one at a time.

// The slot that will point to the next frame that is saved.
static struct frame **frame_link;

// What is being thrown, or 0. It never lives through a collection.
static word thrown;

word gic_push_frame(word header, word pointers, word bytes) {
  word prefix = prefix_bytes(header);
  struct frame *frame = allocate_frame(prefix + pointers * WORD + whole_words(bytes));
  frame->header = header;
  if (is_wide(header)) {
    as_wide(frame)->pointer_count = pointers;
    as_wide(frame)->byte_count = bytes;
  }
  struct frame **link = after(frame, prefix);
  *link = *frame_link;
  *frame_link = frame;
  frame_link = link;
  return (word)frame;
}

void gic_throw(word exception) { thrown = exception; }

static void update(struct frame *frame, word header, word content) {
  struct suspension *suspension = suspension_of(frame->held);
  suspension->header = header;
  suspension->content = content;
  gic_remember((word)&suspension->content);
}

// Whether an update frame is followed by another. A suspension that unwound before it became a
// black hole still needs its slots, and so its frame.
static inline word is_redundant(struct frame *frame) {
  return frame->next != NO_FRAME && frame->next->header == UPDATE_HEADER &&
         suspension_of(frame->held)->header == BLACK_HOLE_HEADER;
}

// Of each run of update frames among those just saved, keeps only the outermost. The suspensions of
// the others become aliases of its own. A loop that runs through suspensions thus takes constant space.
static inline void squeeze_updates(struct frame **link, struct frame **last_link) {
  while (link != last_link) {
    struct frame *frame = *link;
    word header = frame->header;
    if (header == UPDATE_HEADER) {
      struct frame *outermost = frame;
      while (is_redundant(outermost)) outermost = outermost->next;
      *link = outermost;
      // The run may go on among older frames, which were kept while they had no black hole.
      word ended = 0;
      for (; frame != outermost; frame = frame->next) {
        update(frame, ALIAS_HEADER, outermost->held);
        ended |= &frame->next == last_link;
      }
      if (ended) return;
    }
    link = link_of(frame, header);
  }
}

// Drops frames up to a catch frame, and gives that frame, ready to run its handler.
static inline struct frame *deliver(struct frame *frame, word exception) {
  while (frame != NO_FRAME) {
    word header = frame->header;
    if (header == CATCH_HEADER) {
      frame->header = HANDLER_HEADER;
      *result_slot(0) = exception;
      gic_result_pointers = 1;
      return frame;
    }
    if (header == UPDATE_HEADER) update(frame, FAILED_HEADER, exception);
    frame = *link_of(frame, header);
  }
  fail(TEXT("uncaught exception\n"), 1);
  return NO_FRAME;
}

// Whether forcing a suspension failed at once, again, and not for want of heap. Its code then needs
// more stack than the whole budget.
static inline word is_stuck(struct frame *frame, struct frame *next) {
  return next->header == FORCE_HEADER && next->held == frame->held && gic_hp < gic_limit;
}

static void run_frames(void) {
  struct roots *roots = &area->roots;
  while (roots->frames != NO_FRAME) {
    if (UNLIKELY(gic_hp >= gic_limit)) {
      int64_t start = GIC_STATS ? gic_system_cpu_time() : 0;
      collect();
      if (GIC_STATS) collection_time += gic_system_cpu_time() - start;
    }
    struct frame *frame = roots->frames;
    word header = frame->header;
    roots->frames = *link_of(frame, header);
    if (header == UPDATE_HEADER) {
      update(frame, INDIRECTION_HEADER, *result_slot(0));
    } else if (header != CATCH_HEADER) {
      gic_frame = (word)frame;
      if (UNLIKELY(gic_resume())) {
        if (header == FORCE_HEADER && !thrown && is_stuck(frame, roots->frames)) double_stack_budget();
        squeeze_updates(&roots->frames, frame_link);
        frame_link = &roots->frames;
        gic_result_pointers = 0;
        if (thrown) roots->frames = deliver(roots->frames, thrown);
        thrown = 0;
      }
    }
  }
}

// Whether foreign code can still enter the program after its last frame.
static word has_foreign_callers;

static inline void run_program(void) {
  gic_results = (word)area->results;
  for (word *root = first_root(); root < end_of_roots(); root += 1) *root = IMMEDIATE;
  if (GIC_IMAGE) load_image();
  frame_link = &area->roots.frames;
  gic_push_frame(START_HEADER, 1, 0);
  frame_link = &area->roots.frames;
  run_frames();
  if (!has_foreign_callers) gic_system_exit(0);
}
