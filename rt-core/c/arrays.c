// Makes and copies arrays.

// Gives an array whose elements are not yet filled.
static word allocate_array(word pointers, word bytes) {
  word size = sizeof(struct wide_object) + pointers * WORD + whole_words(bytes);
  word header = ARRAY_HEADER;
  word array = gic_hp;
  if (LIKELY(size < LARGE_BYTES && array < gic_limit)) {
    gic_hp = array + size;
  } else {
    if (size < LARGE_BYTES) {
      // The slack is not for arrays: the functions on the stack could ask for too many.
      array = (word)allocate_old(size);
    } else {
      header = PINNED_ARRAY_HEADER;
      array = (word)allocate_large(size, pointers);
    }
    newest_array = array + EVALUATED;
    if (GIC_STATS) allocated_bytes += (int64_t)size;
    if (old_bytes >= old_bytes_limit && gic_hp < gic_limit) {
      if (GIC_STATS) allocated_bytes -= (int64_t)(gic_limit - gic_hp);
      gic_hp = gic_limit;
    }
  }
  return start_array((struct wide_object *)array, header, pointers, bytes);
}

word gic_new_slots(int64_t count, word fill) {
  if (count < 0 || count > (int64_t)(heap_capacity / WORD)) heap_exhausted();
  word array = allocate_array((word)count, 0);
  word *end = array_slots(array) + (word)count;
  for (word *slot = array_slots(array); slot < end; slot += 1) *slot = fill;
  return array;
}

word gic_new_raw_bytes(int64_t count) {
  if (count < 0 || count > (int64_t)heap_capacity) heap_exhausted();
  return allocate_array(0, (word)count);
}

word gic_new_bytes(int64_t count) {
  if (count < 0 || count > (int64_t)heap_capacity) heap_exhausted();
  word array = allocate_array(0, (word)count);
  if (count > SHORT_BYTES) {
    FILL(array_bytes(array), 0, (word)count);
  } else {
    for (word done = 0; done < (word)count; done += 8) *(int64_t *)(array_bytes(array) + done) = 0;
  }
  return array;
}

void gic_copy_slots(word source, int64_t from, word target, int64_t to, int64_t count) {
  word *reader = array_slots(source) + (word)from;
  word *writer = array_slots(target) + (word)to;
  word length = (word)count;
  if (is_young(target) || target == newest_array) {
    MOVE(writer, reader, length * WORD);
    return;
  }
  for (word done = 0; done < length; done += 1) {
    word index = writer > reader ? length - 1 - done : done;
    write_slot(writer + index, reader[index]);
  }
}

void gic_copy_bytes(word source, int64_t from, word target, int64_t to, int64_t count) {
  uint8_t *reader = array_bytes(source) + (word)from;
  uint8_t *writer = array_bytes(target) + (word)to;
  if (count > SHORT_BYTES || count & 3 || source == target) {
    MOVE(writer, reader, (word)count);
  } else {
    for (word done = 0; done < (word)count; done += 4) copy_four_bytes(writer + done, reader + done);
  }
}
