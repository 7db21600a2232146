// The inner loops of Integer arithmetic on Wasm, which has no 128-bit product and no carry flag.
// A product takes a limb as two halves. Two halves' product leaves room in 64 bits to add two more,
// so the target and the carry go in without a test for overflow.
//
// Here `int64_t` stands for an unsigned limb, and `word` for half of one. The intrinsics SHIFT_UNSIGNED
// and IS_BELOW are `>>` and `<` on such limbs.

static inline void *limb_at(word array, int64_t index) { return (int64_t *)array_bytes(array) + (word)index; }

static inline int64_t low_half(int64_t limb) { return (int64_t)(word)limb; }

// The same, for a limb that has just been computed. Given a cast, Cranelift would compute it again in 32 bits.
static inline int64_t masked(int64_t limb) { return limb & (((int64_t)1 << 32) - 1); }

static inline int64_t high_half(int64_t limb) { return SHIFT_UNSIGNED(limb, 32); }

// Adding the carry hardly ever overflows. A branch for that keeps a limb from waiting for the one before.
int64_t gic_limbs_add(word target, int64_t to, word first, int64_t from, word second, int64_t also_from,
                      int64_t count) {
  int64_t *sum = limb_at(target, to);
  int64_t *a = limb_at(first, from);
  int64_t *b = limb_at(second, also_from);
  int64_t carry = 0;
  for (int64_t *end = a + (word)count; a != end; a += 1) {
    int64_t x = *a;
    int64_t partial = x + *b;
    int64_t total = partial + carry;
    carry = (int64_t)IS_BELOW(partial, x);
    if (UNLIKELY(IS_BELOW(total, partial))) carry = 1;
    *sum = total;
    sum += 1;
    b += 1;
  }
  return carry;
}

int64_t gic_limbs_subtract(word target, int64_t to, word first, int64_t from, word second, int64_t also_from,
                           int64_t count) {
  int64_t *difference = limb_at(target, to);
  int64_t *a = limb_at(first, from);
  int64_t *b = limb_at(second, also_from);
  int64_t borrow = 0;
  for (int64_t *end = a + (word)count; a != end; a += 1) {
    int64_t x = *a;
    int64_t y = *b;
    int64_t total = x - y - borrow;
    borrow = (int64_t)IS_BELOW(x, y);
    if (UNLIKELY(IS_BELOW(x - y, total))) borrow = 1;
    *difference = total;
    difference += 1;
    b += 1;
  }
  return borrow;
}

// A constant `keep` of 1 adds the target.
static inline int64_t multiply_add(word *target, word *source, word count, int64_t factor, word keep) {
  int64_t carry = 0;
  int64_t factor_low = low_half(factor);
  int64_t factor_high = high_half(factor);
  for (word *end = source + 2 * count; source != end; source += 2) {
    int64_t x = (int64_t)source[0];
    int64_t y = (int64_t)source[1];
    int64_t low = x * factor_low + (keep ? (int64_t)target[0] : 0) + low_half(carry);
    int64_t cross = y * factor_low + (keep ? (int64_t)target[1] : 0) + high_half(low);
    target[0] = (word)low;
    int64_t middle = x * factor_high + high_half(carry) + masked(cross);
    target[1] = (word)middle;
    carry = y * factor_high + high_half(cross) + high_half(middle);
    target += 2;
  }
  return carry;
}

int64_t gic_limbs_scale(word target, int64_t to, word source, int64_t from, int64_t count, int64_t factor) {
  word *product = limb_at(target, to);
  word *a = limb_at(source, from);
  if (high_half(factor)) return multiply_add(product, a, (word)count, factor, 0);
  // A factor of half a limb, the usual case, takes half the products.
  int64_t carry = 0;
  for (word *end = a + 2 * (word)count; a != end; a += 2) {
    int64_t low = (int64_t)a[0] * factor + carry;
    int64_t high = (int64_t)a[1] * factor + high_half(low);
    product[0] = (word)low;
    product[1] = (word)high;
    carry = high_half(high);
    product += 2;
  }
  return carry;
}

int64_t gic_limbs_add_scaled(word target, int64_t to, word source, int64_t from, int64_t count, int64_t factor) {
  return multiply_add(limb_at(target, to), limb_at(source, from), (word)count, factor, 1);
}
