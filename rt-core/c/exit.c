// How a program ends: its statistics, and the failures that the library cannot report.

// No descriptor from here on has a guarded buffer.
static word guard_count;

static int64_t allocated_bytes;
static int64_t copied_bytes;
static int64_t peak_bytes;
static int64_t minor_collections;
static int64_t major_collections;
static int64_t collection_time;

static inline word guard_slot(word descriptor) { return area + GUARDS + descriptor * WORD; }

static void set_guard(int64_t descriptor, word buffer) {
  if (descriptor < 0 || descriptor >= GUARD_CAPACITY) return;
  while (guard_count <= (word)descriptor) {
    STORE(guard_slot(guard_count), IMMEDIATE);
    guard_count += 1;
  }
  STORE(guard_slot((word)descriptor), buffer);
}

void gic_system_guard_buffer(int64_t descriptor, word buffer) { set_guard(descriptor, buffer); }

static void write_all(word descriptor, word address, word count) {
  while (count) {
    int64_t written = write_some(descriptor, address, count);
    if (written <= 0) return;
    address += (word)written;
    count -= (word)written;
  }
}

static void report(word text) {
  word count = 0;
  while (LOAD8(text + count)) count += 1;
  write_all(2, text, count);
}

static void report_figure(word label, int64_t figure) {
  word end = area + DIGITS_END;
  word start = end - 1;
  STORE8(start, 10);
  while (figure || start == end - 1) {
    start -= 1;
    STORE8(start, 48 + (word)(figure % 10));
    figure /= 10;
  }
  report(label);
  write_all(2, start, end - start);
}

static inline void note_heap_size(word bytes) {
  if (GIC_STATS && (int64_t)bytes > peak_bytes) peak_bytes = (int64_t)bytes;
}

// From the collector: brings the figures up to date.
static void count_allocation(void);

void gic_system_exit(int64_t code) {
  if (GIC_STATS) {
    count_allocation();
    report_figure(TEXT("allocated bytes:   "), allocated_bytes);
    report_figure(TEXT("copied bytes:      "), copied_bytes);
    report_figure(TEXT("peak heap bytes:   "), peak_bytes);
    report_figure(TEXT("minor collections: "), minor_collections);
    report_figure(TEXT("major collections: "), major_collections);
    report_figure(TEXT("collection ms:     "), collection_time / 1000000);
    report_figure(TEXT("total ms:          "), gic_system_cpu_time() / 1000000);
  }
  leave((word)code);
}

// Safe in the middle of a collection, because guarded buffers never move.
static void write_guarded(void) {
  for (word descriptor = 0; descriptor < guard_count; descriptor += 1) {
    word buffer = LOAD(guard_slot(descriptor));
    if (buffer != IMMEDIATE) write_all(descriptor, elements(buffer) + 8, (word)LOAD64(elements(buffer)));
  }
}

static void fail(word message, word code) {
  write_guarded();
  report(message);
  gic_system_exit((int64_t)code);
}

static void heap_exhausted(void) { fail(TEXT("heap exhausted: the program needs more memory\n"), 251); }
