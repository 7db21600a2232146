// Evaluates selector suspensions during a collection, so that `fst pair` does not keep all of `pair`.
//
// Only condemned objects are looked into or changed. They keep their fields when they are copied,
// and nothing reads them afterwards, so here an indirection may lead to any value.

// The kind of a selector that is being evaluated, or cannot be.
enum { STUCK = 7 << 1 };

// The addresses that this collection frees. The range may wrap around.
static word condemned_start;
static word condemned_bytes;

static inline word is_condemned(word value) { return value - condemned_start < condemned_bytes; }

static inline word is_untried_selector(word value) {
  return !(value & VALUE_TAG) && is_condemned(value) && (LOAD(value) & (KIND | HEADER)) == (SELECTOR | HEADER);
}

static inline word is_link(word value) {
  return !(value & VALUE_TAG) && is_condemned(value) &&
         (LOAD(value) == INDIRECTION_HEADER || LOAD(value) == ALIAS_HEADER);
}

// Gives the end of a chain of indirections and aliases, and points each of them there.
static word follow_chain(word value) {
  word end = value;
  while (is_link(end)) end = LOAD(end + WORD);
  while (value != end) {
    word next = LOAD(value + WORD);
    STORE(value + WORD, end);
    value = next;
  }
  return end;
}

static inline word follow(word value) {
  if (!is_link(value)) return value;
  word next = LOAD(value + WORD);
  if (UNLIKELY(is_link(next))) return follow_chain(value);
  return next;
}

// Turns a selector into an indirection to its field, or leaves it stuck. Its subject may be a
// selector too, to any depth: those that wait are linked through their one pointer.
static void evaluate_selector(word subject) {
  word selector = 0;
  while (1) {
    subject = follow(subject);
    if (is_untried_selector(subject)) {
      word inner = LOAD(subject + WORD);
      STORE(subject, LOAD(subject) | STUCK);
      STORE(subject + WORD, selector);
      selector = subject;
      subject = inner;
      continue;
    }
    word waiting = LOAD(selector + WORD);
    STORE(selector + WORD, subject);
    if ((subject & VALUE_TAG) == EVALUATED && is_condemned(subject)) {
      word object = address_of(subject);
      word header = LOAD(object);
      if (!(header & HEADER)) header = LOAD(address_of(header));
      word index = (LOAD(selector) >> TAG_SHIFT) - FIRST_SELECTOR_TAG;
      word field = follow(LOAD(first_pointer(object, header) + index * WORD));
      if (field != selector) {
        STORE(selector, INDIRECTION_HEADER);
        STORE(selector + WORD, field);
      }
    }
    if (!waiting) return;
    subject = selector;
    selector = waiting;
  }
}

// Gives what should replace a selector: anything but an indirection or a selector not yet tried.
static word select_field(word selector) {
  word value = selector;
  while (is_untried_selector(value)) {
    evaluate_selector(value);
    // Unless it is stuck, it now points to the end of a chain.
    if (LOAD(value) == INDIRECTION_HEADER) value = LOAD(value + WORD);
  }
  return follow_chain(selector);
}
