// What the young generation asks of the old. There are two old generations: runs.c with major.c,
// which copies, and the native boehm.c with marking.c, which does not. The platform's constant
// MAJOR_COPIES tells which it has.

// An array of this size is old from the start, and never moves.
enum { LARGE_BYTES = 8 << 10 };

// The most bytes that the old generation may take.
static word heap_capacity;

// The bytes that it has in use, and the value of that at which a major collection is due.
static word old_bytes;
static word old_bytes_limit;

// Set while a major collection copies.
static word is_major;

// Gives room for an object, which `next_to_scan` will give in its turn.
static inline void *allocate_old(word size);
// Gives NULL once every new old object has been given.
static inline struct object *next_to_scan(void);

// Gives room for an array, whose header is PINNED_ARRAY_HEADER.
static inline void *allocate_large(word size, word has_pointers);
// Traces the old arrays that the program has made since the last collection.
static inline void trace_new_arrays(void);

// Gives a table of `capacity` bytes in place of one that has `used`. A major collection frees it.
static inline word *enlarge_table(word *table, word used, word capacity);

// Collects both generations.
static void collect_all(void);
static inline void start_old_generation(void);
