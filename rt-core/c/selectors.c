// Evaluates selector suspensions during a collection, so that `fst pair` does not keep all of `pair`.
//
// Only condemned objects are changed. The collector then replaces every pointer to an indirection,
// so here an indirection may lead to any value.

// The kind of a selector that is being evaluated, or cannot be.
enum { STUCK = 7 << 1 };

// From the collector: whether this collection frees an object, unless it has yet to be reached.
static inline word is_condemned(word value);
// From the collector: whether it can follow what an evaluated object's fields now hold.
static inline word has_readable_fields(word value);

static inline word is_untried_selector(word value) {
  return !(value & VALUE_TAG) && is_condemned(value) &&
         (suspension_of(value)->header & (KIND | HEADER)) == (SELECTOR | HEADER);
}

static inline word is_link(word value) {
  return !(value & VALUE_TAG) && is_condemned(value) &&
         (suspension_of(value)->header == INDIRECTION_HEADER || suspension_of(value)->header == ALIAS_HEADER);
}

// Gives the end of a chain of indirections and aliases, and points each of them there.
static word follow(word value) {
  word end = value;
  while (is_link(end)) end = suspension_of(end)->content;
  while (value != end) {
    word next = suspension_of(value)->content;
    suspension_of(value)->content = end;
    value = next;
  }
  return end;
}

// The field that a selector stands for, given its evaluated subject.
static inline word field_of(word subject, struct suspension *selector) {
  struct object *object = object_of(subject);
  word header = object->header;
  // If the subject has moved, its copy has the header.
  if (!(header & HEADER)) header = object_of(header)->header;
  return first_pointer(object, header)[(selector->header >> TAG_SHIFT) - FIRST_SELECTOR_TAG];
}

// Turns a selector into an indirection to its field, or leaves it stuck. Its subject may be a
// selector too, to any depth: those that wait are linked through their content.
static inline void evaluate_selector(word subject) {
  struct suspension *selector = NULL;
  while (1) {
    subject = follow(subject);
    if (is_untried_selector(subject)) {
      struct suspension *inner = suspension_of(subject);
      subject = inner->content;
      inner->header |= STUCK;
      inner->content = (word)selector;
      selector = inner;
      continue;
    }
    struct suspension *waiting = suspension_of(selector->content);
    selector->content = subject;
    if ((subject & VALUE_TAG) == EVALUATED && has_readable_fields(subject)) {
      word field = follow(field_of(subject, selector));
      if (field != (word)selector) {
        selector->header = INDIRECTION_HEADER;
        selector->content = field;
      }
    }
    if (!waiting) return;
    subject = (word)selector;
    selector = waiting;
  }
}

// Gives what should replace a selector: anything but an indirection or a selector not yet tried.
static word select_field(word selector) {
  word value = selector;
  while (is_untried_selector(value)) {
    evaluate_selector(value);
    // Unless it is stuck, it now points to the end of a chain.
    if (suspension_of(value)->header == INDIRECTION_HEADER) value = suspension_of(value)->content;
  }
  return follow(selector);
}
