// The interface between generated code and the runtime. docs/runtime.md gives its meaning.
#ifndef GIC_RUNTIME_H
#define GIC_RUNTIME_H

#ifndef GIC_WASM
#include <stdint.h>
typedef uintptr_t word;

extern word gic_limit;
extern word gic_stack_limit;
extern word gic_young;
extern word gic_young_bytes;
#endif

extern word gic_hp;
extern word gic_stack_budget;
extern word gic_frame;
extern word gic_results;
extern word gic_result_pointers;

word gic_push_frame(word header, word pointers, word bytes);
void gic_throw(word exception);
void gic_remember(word slot);
void gic_write(word slot, word value);

word gic_new_slots(int64_t count, word fill);
word gic_new_bytes(int64_t count);
word gic_new_raw_bytes(int64_t count);
void gic_copy_slots(word source, int64_t from, word target, int64_t to, int64_t count);
void gic_copy_bytes(word source, int64_t from, word target, int64_t to, int64_t count);

int64_t gic_limbs_add(word target, int64_t to, word first, int64_t from, word second, int64_t also_from, int64_t count);
int64_t gic_limbs_subtract(word target, int64_t to, word first, int64_t from, word second, int64_t also_from,
                           int64_t count);
int64_t gic_limbs_scale(word target, int64_t to, word source, int64_t from, int64_t count, int64_t factor);
void gic_limbs_multiply(word target, int64_t to, word first, int64_t from, int64_t count, word second,
                        int64_t also_from, int64_t rows);
void gic_limbs_divide(word target, int64_t to, int64_t rows, word dividend, int64_t from, word divisor,
                      int64_t also_from, int64_t count, int64_t inverse);

int64_t gic_system_read(int64_t descriptor, word buffer, int64_t offset, int64_t count);
int64_t gic_system_write(int64_t descriptor, word buffer, int64_t offset, int64_t count);
int64_t gic_system_open(word path, int64_t mode);
int64_t gic_system_close(int64_t descriptor);
int64_t gic_system_seek(int64_t descriptor, int64_t offset, int64_t origin);
int64_t gic_system_status(int64_t descriptor, int64_t question);
int64_t gic_system_resize(int64_t descriptor, int64_t size);
int64_t gic_system_strings(int64_t which, word buffer);
int64_t gic_system_cpu_time(void);
void gic_system_guard_buffer(int64_t descriptor, word buffer);
void gic_system_exit(int64_t code);

void gic_foreign_root(int64_t index, word value);
void gic_foreign_serve(int64_t index, word function);
word gic_foreign_bytes(word index);
void gic_foreign_enter(word index, word request);
void gic_foreign_switch(word reference);

// The link step defines these.
word gic_resume(void);
word gic_tag_limit(void);
word gic_constants_of(word header);
word gic_constants(void);
#ifdef GIC_WASM
word gic_static_end(void);
#endif

#endif
