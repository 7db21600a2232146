// The driver loop: it collects when that is due, and resumes the saved frames one at a time.

enum { NO_FRAME = IMMEDIATE };

// The slot that will point to the next frame that is saved.
static word frame_link;

// What is being thrown, or 0. It never lives through a collection.
static word thrown;

word gic_push_frame(word header, word pointers, word bytes) {
  word prefix = is_wide(header) ? WIDE_PREFIX : WORD;
  word frame = allocate_frame(prefix + pointers * WORD + whole_words(bytes));
  STORE(frame, header);
  if (is_wide(header)) {
    STORE(frame + WORD, pointers);
    STORE(frame + 2 * WORD, bytes);
  }
  STORE(frame + prefix, LOAD(frame_link));
  STORE(frame_link, frame);
  frame_link = frame + prefix;
  return frame;
}

void gic_throw(word exception) { thrown = exception; }

static inline void update(word frame, word header, word value) {
  word suspension = LOAD(frame + 2 * WORD);
  STORE(suspension, header);
  STORE(suspension + WORD, value);
  gic_remember(suspension + WORD);
}

// Whether an update frame is followed by another. A suspension that unwound before it became a
// black hole still needs its slots, and so its frame.
static inline word is_redundant(word frame) {
  word next = LOAD(frame + WORD);
  return next != NO_FRAME && LOAD(next) == UPDATE_HEADER && LOAD(LOAD(frame + 2 * WORD)) == BLACK_HOLE_HEADER;
}

// Of each run of update frames among those just saved, keeps only the outermost. The suspensions of
// the others become aliases of its own. A loop that runs through suspensions thus takes constant space.
static void squeeze_updates(word link, word last_link) {
  while (link != last_link) {
    word frame = LOAD(link);
    word header = LOAD(frame);
    if (header == UPDATE_HEADER) {
      word outermost = frame;
      while (is_redundant(outermost)) outermost = LOAD(outermost + WORD);
      STORE(link, outermost);
      // The run may go on among older frames, which were kept while they had no black hole.
      word ended = 0;
      for (; frame != outermost; frame = LOAD(frame + WORD)) {
        update(frame, ALIAS_HEADER, LOAD(outermost + 2 * WORD));
        ended |= frame + WORD == last_link;
      }
      if (ended) return;
    }
    link = first_pointer(frame, header);
  }
}

// Drops frames up to a catch frame, and gives that frame, ready to run its handler.
static word deliver(word frame, word exception) {
  while (frame != NO_FRAME) {
    word header = LOAD(frame);
    if (header == CATCH_HEADER) {
      STORE(frame, HANDLER_HEADER);
      STORE(area + RESULTS, exception);
      gic_result_pointers = 1;
      return frame;
    }
    if (header == UPDATE_HEADER) update(frame, FAILED_HEADER, exception);
    frame = LOAD(first_pointer(frame, header));
  }
  fail(TEXT("uncaught exception\n"), 1);
  return NO_FRAME;
}

// Whether forcing a suspension failed at once, again, and not for want of heap. Its code then needs
// more stack than the whole budget.
static inline word is_stuck(word frame, word next) {
  return LOAD(next) == FORCE_HEADER && LOAD(next + 2 * WORD) == LOAD(frame + 2 * WORD) && gic_hp < gic_limit;
}

static void run_frames(void) {
  word root = area + FRAMES_ROOT;
  while (LOAD(root) != NO_FRAME) {
    if (UNLIKELY(gic_hp >= gic_limit)) {
      int64_t start = GIC_STATS ? gic_system_cpu_time() : 0;
      collect();
      if (GIC_STATS) collection_time += gic_system_cpu_time() - start;
    }
    word frame = LOAD(root);
    word header = LOAD(frame);
    STORE(root, LOAD(first_pointer(frame, header)));
    if (header == UPDATE_HEADER) {
      update(frame, INDIRECTION_HEADER, LOAD(area + RESULTS));
    } else if (header != CATCH_HEADER) {
      gic_frame = frame;
      if (UNLIKELY(gic_resume())) {
        if (header == FORCE_HEADER && !thrown && is_stuck(frame, LOAD(root))) double_stack_budget();
        squeeze_updates(root, frame_link);
        frame_link = root;
        gic_result_pointers = 0;
        if (thrown) STORE(root, deliver(LOAD(root), thrown));
        thrown = 0;
      }
    }
  }
}

// Whether foreign code can still enter the program after its last frame.
static word has_foreign_callers;

static void run_program(void) {
  gic_results = area + RESULTS;
  for (word root = FRAMES_ROOT; root < ROOTS_END; root += WORD) STORE(area + root, NO_FRAME);
  frame_link = area + FRAMES_ROOT;
  gic_push_frame(START_HEADER, 1, 0);
  frame_link = area + FRAMES_ROOT;
  run_frames();
  if (!has_foreign_callers) gic_system_exit(0);
}
