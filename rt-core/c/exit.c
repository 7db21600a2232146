// How a program ends: its statistics, and the failures that the library cannot report.

// The start of a byte array that buffers output.
struct output_buffer {
  int64_t count;
  uint8_t bytes[];
};

// No descriptor from here on has a guarded buffer.
static word guard_count;

static int64_t allocated_bytes;
static int64_t copied_bytes;
static int64_t peak_bytes;
static int64_t minor_collections;
static int64_t major_collections;
static int64_t collection_time;

static void set_guard(int64_t descriptor, word buffer) {
  if (descriptor < 0 || descriptor >= GUARD_CAPACITY) return;
  for (; guard_count <= (word)descriptor; guard_count += 1) area->guards[guard_count] = IMMEDIATE;
  area->guards[(word)descriptor] = buffer;
}

void gic_system_guard_buffer(int64_t descriptor, word buffer) { set_guard(descriptor, buffer); }

static void write_all(word descriptor, uint8_t *bytes, word count) {
  while (count) {
    int64_t written = write_some(descriptor, bytes, count);
    if (written <= 0) return;
    bytes += (word)written;
    count -= (word)written;
  }
}

static void report(uint8_t *text) {
  word count = 0;
  while (text[count]) count += 1;
  write_all(2, text, count);
}

static void report_figure(uint8_t *label, int64_t figure) {
  uint8_t *end = area->digits + DIGIT_COUNT;
  uint8_t *start = end - 1;
  *start = 10;
  while (figure || start == end - 1) {
    start -= 1;
    *start = 48 + (word)(figure % 10);
    figure /= 10;
  }
  report(label);
  write_all(2, start, (word)end - (word)start);
}

static inline void note_heap_size(word bytes) {
  if (GIC_STATS && (int64_t)bytes > peak_bytes) peak_bytes = (int64_t)bytes;
}

// From the collector: brings the figures up to date.
static void count_allocation(void);

void gic_system_exit(int64_t code) {
  if (GIC_IMAGE) save_image();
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
static inline void write_guarded(void) {
  for (word descriptor = 0; descriptor < guard_count; descriptor += 1) {
    word guard = area->guards[descriptor];
    if (guard == IMMEDIATE) continue;
    struct output_buffer *buffer = (struct output_buffer *)array_bytes(guard);
    write_all(descriptor, buffer->bytes, (word)buffer->count);
  }
}

static void fail(uint8_t *message, word code) {
  if (GIC_IMAGE) abandon_image();
  write_guarded();
  report(message);
  gic_system_exit((int64_t)code);
}

static void heap_exhausted(void) { fail(TEXT("heap exhausted: the program needs more memory\n"), 251); }
