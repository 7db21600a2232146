// The memory of a native program: one reservation, in the same order as on Wasm.
//
//   area | survivors | survivors | nursery | slack | old generation
//
// With the copying collector, whatever lies outside it is static. Boehm's has the old generation elsewhere.

enum {
  DEFAULT_NURSERY_BYTES = 4 << 20,
  // A frame of 16 bytes may allocate 2 KiB after the nursery fills.
  SLACK_PER_STACK_BYTE = 128,
  // For the last function, whose frame may be of any size.
  LEAST_SLACK_BYTES = 16 << 20,
  HUGE_PAGE_BYTES = 2 << 20,
};

// Only JavaScript has handles.
static void sweep_handles(void) {}

static word whole_huge_pages(word bytes) { return (bytes + HUGE_PAGE_BYTES - 1) & -(word)HUGE_PAGE_BYTES; }

// Huge pages make first touches several times cheaper, and spare the TLB.
static void prefer_huge_pages(word start, word bytes) {
#ifdef MADV_HUGEPAGE
  madvise((void *)start, bytes, MADV_HUGEPAGE);
#else
  (void)start, (void)bytes;
#endif
}

// Gives an address that starts a huge page, or 0.
static word reserve(word bytes) {
  void *memory = mmap(NULL, HUGE_PAGE_BYTES + bytes, PROT_READ | PROT_WRITE,
                      MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
  return memory == MAP_FAILED ? 0 : whole_huge_pages((word)memory);
}

#ifdef GIC_COPYING
static word extend_memory(word end) {
  (void)end;
  return 1;
}

static void reserve_generations(void) {
  // The address space may be limited, so settle for less until the reservation succeeds.
  while (!(gic_young = reserve(gic_young_bytes + heap_capacity))) {
    if (heap_capacity < HUGE_PAGE_BYTES) heap_exhausted();
    heap_capacity -= heap_capacity / 4;
  }
  heap_start = gic_young + gic_young_bytes;
  static_start = heap_start + heap_capacity;
  static_bytes = gic_young - static_start;
  // A program that promotes little stays within small pages.
  if (heap_capacity > HUGE_PAGE_BYTES) prefer_huge_pages(heap_start + HUGE_PAGE_BYTES, heap_capacity - HUGE_PAGE_BYTES);
}
#else
static void reserve_generations(void) {
  gic_young = reserve(gic_young_bytes);
  if (!gic_young) heap_exhausted();
}
#endif

static void start_heap(void) {
  word nursery_bytes = GIC_NURSERY_BYTES ? GIC_NURSERY_BYTES : DEFAULT_NURSERY_BYTES;
  word each_survivor = nursery_bytes / 2;
  word before_slack = whole_huge_pages(sizeof(struct area) + 2 * each_survivor) + whole_huge_pages(nursery_bytes);
  gic_young_bytes = before_slack + whole_huge_pages(gic_stack_budget * SLACK_PER_STACK_BYTE + LEAST_SLACK_BYTES);
  heap_capacity = heap_allowance();
  reserve_generations();
  area = (struct area *)gic_young;
  gic_limit = gic_young + before_slack;
  nursery = gic_limit - nursery_bytes;
  prefer_huge_pages(gic_limit - whole_huge_pages(nursery_bytes), whole_huge_pages(nursery_bytes));
  start_collector((word)(area + 1), each_survivor);
}
