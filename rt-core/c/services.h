// What the parts of the runtime ask of each other.

// From the platform.
static inline void leave(word code);
static int64_t write_some(word descriptor, uint8_t *bytes, word count);
static inline void double_stack_budget(void);

// The state that every part shares.
word gic_hp;
word gic_stack_budget;
word gic_frame;
word gic_results;
word gic_result_pointers;
