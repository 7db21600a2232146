// What generated C builds on: the context, checks, allocation and the arithmetic that C lacks.
#ifndef GIC_PROGRAM_H
#define GIC_PROGRAM_H

#include "runtime.h"

_Static_assert(sizeof(word) == 8, "gic's native target needs a 64-bit machine");
_Static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "gic's native target needs a little-endian machine");

// The allocation pointer. Zero means "unwinding", and GIC_RESUMING fails every check.
#if defined(__GNUC__) && !defined(__clang__) && defined(__x86_64__)
register word hp __asm__("r15");
register word sp __asm__("rsp");
#elif defined(__GNUC__) && !defined(__clang__) && defined(__aarch64__)
register word hp __asm__("x28");
register word sp __asm__("sp");
#else
extern word gic_live_hp;
#define hp gic_live_hp
#define sp ((word)__builtin_frame_address(0))
#endif
#define GIC_RESUMING (~(word)0)

typedef union {
  word w;
  int64_t i;
  float f;
  double d;
} gic_any;

// A function returns its first result, and leaves the others here.
extern gic_any gic_returned[16];

// Gives a declaration this symbol.
#define QUOTED(text) #text
#define EXPANDED(text) QUOTED(text)
#define SYMBOL(name) __asm__(EXPANDED(__USER_LABEL_PREFIX__) name)

#define RARELY(condition) __builtin_expect(!!(condition), 0)
#define AT(type, address) (*(type *)(address))
#define OUT_OF_HEAP RARELY(hp >= gic_limit)
#define OUT_OF_HEAP_OR_STACK (OUT_OF_HEAP || RARELY(sp < gic_stack_limit))

// For functions that would take too long to optimize at all, or in full.
#ifdef __clang__
#define BULKY __attribute__((optnone))
#define WIDE
#else
#define OPTIMIZE(...) __attribute__((optimize(__VA_ARGS__, "wrapv", "no-strict-aliasing", "fp-contract=off")))
#define BULKY OPTIMIZE("O0")
#define WIDE OPTIMIZE("no-tree-fre", "no-tree-pre", "no-code-hoisting", "no-gcse", "no-inline-functions")
#endif

// For functions that repay the passes which the command line leaves out.
#if defined(SKIPPED_PASSES) && defined(__OPTIMIZE__)
#define THOROUGH OPTIMIZE("O2", SKIPPED_PASSES)
#else
#define THOROUGH
#endif

// A compiler may not inline of its own accord into a function that is optimized differently.
#define INLINE static inline __attribute__((always_inline))
// What the files of one program share, and no shared object sees.
#define HIDDEN __attribute__((visibility("hidden")))

#define IS_OLD(address) ((address) - gic_young >= gic_young_bytes)

// These read a bulky function's tables, which begin with a count. Here the entries are locals.
#define TABLE_READER static __attribute__((noinline, unused)) void
TABLE_READER gic_load(gic_any *locals, word address, const uint16_t *table) {
  for (word at = 0; at < table[0]; at++) locals[table[1 + at]].w = AT(word, address + 8 * at);
}
TABLE_READER gic_store(const gic_any *locals, word address, const uint16_t *table) {
  for (word at = 0; at < table[0]; at++) AT(word, address + 8 * at) = locals[table[1 + at]].w;
}

// Each object has a local, a size in words and a tag. After them all, each of their words has a source.
TABLE_READER gic_make(gic_any *locals, const word *operands, const uint16_t *table) {
  enum { NOWHERE, OPERAND, AT_OPERAND, FIRST_LOCAL };
  const uint16_t *end = table + 1 + 3 * table[0], *source = end;
  for (const uint16_t *object = table + 1; object < end; object += 3) {
    locals[object[0]].w = hp + object[2];
    hp += 8 * object[1];
  }
  for (const uint16_t *object = table + 1; object < end; object += 3) {
    word *words = (word *)(locals[object[0]].w - object[2]);
    for (word at = 0; at < object[1]; at++, source++) {
      if (*source >= FIRST_LOCAL) words[at] = locals[*source - FIRST_LOCAL].w;
      else if (*source == AT_OPERAND) words[at] = AT(word, *operands++);
      else if (*source == OPERAND) words[at] = *operands++;
    }
  }
}

#define GIC_BITS(name, from, to)          \
  INLINE to name(from value) {            \
    to bits;                              \
    __builtin_memcpy(&bits, &value, sizeof bits); \
    return bits;                          \
  }
GIC_BITS(double_to_bits, double, int64_t)
GIC_BITS(double_from_bits, int64_t, double)
GIC_BITS(float_to_bits, float, uint32_t)
GIC_BITS(float_from_bits, uint32_t, float)

INLINE int64_t leading_zeros(int64_t value) { return value ? __builtin_clzll(value) : 64; }

INLINE int64_t trailing_zeros(int64_t value) { return value ? __builtin_ctzll(value) : 64; }

INLINE int64_t multiply_high(uint64_t a, uint64_t b) { return ((unsigned __int128)a * b) >> 64; }

INLINE int64_t double_to_int(double value) {
  if (RARELY(!(__builtin_fabs(value) < 0x1p63))) return value > 0 ? INT64_MAX : value < 0 ? INT64_MIN : 0;
  return (int64_t)value;
}

#endif
