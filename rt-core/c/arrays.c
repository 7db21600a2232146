// Arrays under the copying collector. A large one has a run of its own, and never moves.

// Gives an array whose elements are not yet filled.
static word allocate_array(word pointers, word bytes) {
  word size = WIDE_PREFIX + pointers * WORD + whole_words(bytes);
  word header = ARRAY_HEADER;
  word array = gic_hp;
  if (LIKELY(size < LARGE_BYTES && array < gic_limit)) {
    gic_hp = array + size;
  } else {
    if (size < LARGE_BYTES) {
      // The slack is not for arrays: the functions on the stack could ask for too many.
      if (size > old_limit - old_top) open_block(size);
      array = old_top;
      old_top = array + size;
    } else {
      header = PINNED_ARRAY_HEADER;
      array = allocate_run(size);
      if (pointers) {
        STORE(array - RUN_PREFIX + RUN_LINK, fresh_arrays);
        fresh_arrays = array - RUN_PREFIX;
      }
    }
    if (GIC_STATS) allocated_bytes += (int64_t)size;
    if (old_bytes >= old_bytes_limit && gic_hp < gic_limit) {
      if (GIC_STATS) allocated_bytes -= (int64_t)(gic_limit - gic_hp);
      gic_hp = gic_limit;
    }
  }
  STORE(array, header);
  STORE(array + WORD, pointers);
  STORE(array + 2 * WORD, bytes);
  return array + EVALUATED;
}

// Whether a store to this array can do without the remembered set.
static inline word needs_no_barrier(word array) {
  return is_young(array) || address_of(array) - RUN_PREFIX == fresh_arrays;
}

word gic_new_slots(int64_t count, word fill) {
  if (count < 0 || count > (int64_t)(heap_capacity / WORD)) heap_exhausted();
  word array = allocate_array((word)count, 0);
  word end = elements(array) + (word)count * WORD;
  for (word slot = elements(array); slot < end; slot += WORD) STORE(slot, fill);
  if (UNLIKELY(!needs_no_barrier(array) && is_young_value(fill))) {
    for (word slot = elements(array); slot < end; slot += WORD) remember(slot);
  }
  return array;
}

word gic_new_bytes(int64_t count) {
  if (count < 0 || count > (int64_t)heap_capacity) heap_exhausted();
  word array = allocate_array(0, (word)count);
  if (count > SHORT_BYTES) {
    FILL(elements(array), 0, (word)count);
  } else {
    for (word done = 0; done < (word)count; done += 8) STORE64(elements(array) + done, 0);
  }
  return array;
}

void gic_copy_slots(word source, int64_t from, word target, int64_t to, int64_t count) {
  word reader = elements(source) + (word)from * WORD;
  word writer = elements(target) + (word)to * WORD;
  word bytes = (word)count * WORD;
  if (needs_no_barrier(target)) {
    MOVE(writer, reader, bytes);
    return;
  }
  word step = WORD;
  if (writer > reader) {
    step = -(word)WORD;
    reader += bytes - WORD;
    writer += bytes - WORD;
  }
  for (; bytes; bytes -= WORD) {
    write_slot(writer, LOAD(reader));
    reader += step;
    writer += step;
  }
}

void gic_copy_bytes(word source, int64_t from, word target, int64_t to, int64_t count) {
  word reader = elements(source) + (word)from;
  word writer = elements(target) + (word)to;
  if (count > SHORT_BYTES || count & 3 || source == target) {
    MOVE(writer, reader, (word)count);
  } else {
    for (word done = 0; done < (word)count; done += 4) STORE32(writer + done, LOAD32(reader + done));
  }
}
