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

// Stores a run times a limb, and gives the limb that does not fit. A constant `keep` of 1 adds the target.
// Each half of the factor has a carry of its own, so that the two do not wait for each other.
static inline int64_t multiply_add(word *target, word *source, word count, int64_t factor, word keep) {
  int64_t factor_low = low_half(factor);
  int64_t factor_high = high_half(factor);
  int64_t carry = 0;
  int64_t pending = 0;
  word *end = source + 2 * count;
  if (count) {
    while (1) {
      int64_t x = (int64_t)source[0];
      int64_t y = (int64_t)source[1];
      int64_t low = x * factor_low + (keep ? (int64_t)target[0] : 0) + carry;
      pending += masked(low);
      target[0] = (word)pending;
      int64_t high = y * factor_low + (keep ? (int64_t)target[1] : 0) + high_half(low);
      pending = x * factor_high + masked(high) + high_half(pending);
      target[1] = (word)pending;
      pending = y * factor_high + high_half(pending);
      carry = high_half(high);
      target += 2;
      source += 2;
      if (source == end) break;
    }
  }
  return pending + carry;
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

// Doubles the sum of the products of different limbs, and adds the square of each.
static inline void finish_square(word *product, word *a, word count) {
  int64_t carry = 0;
  for (word *end = a + 2 * count; a != end; a += 2) {
    int64_t x = (int64_t)a[0];
    int64_t y = (int64_t)a[1];
    carry += masked(x * x) + 2 * (int64_t)product[0];
    product[0] = (word)carry;
    carry = high_half(carry) + high_half(x * x) + 2 * (masked(x * y) + (int64_t)product[1]);
    product[1] = (word)carry;
    carry = high_half(carry) + masked(y * y) + 2 * (high_half(x * y) + (int64_t)product[2]);
    product[2] = (word)carry;
    carry = high_half(carry) + high_half(y * y) + 2 * (int64_t)product[3];
    product[3] = (word)carry;
    carry = high_half(carry);
    product += 4;
  }
}

void gic_limbs_multiply(word target, int64_t to, word first, int64_t from, int64_t count, word second,
                        int64_t also_from, int64_t rows) {
  int64_t *product = limb_at(target, to);
  int64_t *a = limb_at(first, from);
  int64_t *b = limb_at(second, also_from);
  word length = (word)count;
  word squares = a == b && count == rows && length >= 3;
  for (word index = 0; index < length; index += 1) product[index] = 0;
  for (word row = 0; row < (word)rows; row += 1) {
    word skipped = squares ? row + 1 : 0;
    int64_t top = multiply_add((word *)(product + row + skipped), (word *)(a + skipped), length - skipped, b[row], 1);
    product[row + length] = top;
  }
  if (squares) finish_square((word *)product, (word *)a, length);
}

// For a limb that was just written in halves. A processor makes a wider read wait until those have reached its cache.
static inline int64_t joined(word *halves) { return (int64_t)halves[1] << 32 | (int64_t)halves[0]; }

// A limb of the quotient, from the top two of what is left and of the divisor. It is never too small, and hardly ever
// too large. The division by the top limb is Möller and Granlund's.
static inline int64_t estimate(int64_t high, int64_t middle, int64_t first, int64_t second, int64_t inverse) {
  if (UNLIKELY(high == first)) return ~(int64_t)0;
  int64_t cross = high_half(high) * masked(inverse) + high_half(masked(high) * masked(inverse));
  int64_t other = masked(high) * high_half(inverse) + masked(cross);
  int64_t fraction = high * inverse + middle;
  int64_t guess = high_half(high) * high_half(inverse) + high_half(cross) + high_half(other) + high + 1 +
                  (int64_t)IS_BELOW(fraction, middle);
  int64_t left = middle - guess * first;
  int64_t excess = 0 - (int64_t)IS_BELOW(fraction, left);
  guess += excess;
  left += first & excess;
  if (UNLIKELY(!IS_BELOW(left, first))) {
    guess += 1;
    left -= first;
  }
  // At most the high limb of the guess times the second.
  int64_t needed = high_half(guess) * high_half(second);
  return guess - ((int64_t)IS_BELOW(left, needed) << (int64_t)IS_BELOW(first, needed - left - 1));
}

// Knuth's algorithm D. Adding to the dividend's inverted limbs subtracts from it.
void gic_limbs_divide(word target, int64_t to, int64_t rows, word dividend, int64_t from, word divisor,
                      int64_t also_from, int64_t count, int64_t inverse) {
  int64_t *v = limb_at(divisor, also_from);
  int64_t first = v[(word)count - 1];
  int64_t second = v[(word)count - 2];
  while (rows != 0) {
    rows -= 1;
    word *window = limb_at(dividend, from + rows);
    word *top = window + 2 * ((word)count - 1);
    int64_t high = ~joined(top + 2);
    int64_t digit = estimate(high, ~joined(top), first, second, inverse);
    int64_t borrow = multiply_add(window, (word *)v, digit != 0 ? (word)count : 0, digit, 1);
    while (UNLIKELY(borrow != high)) {
      borrow -= gic_limbs_subtract(dividend, from + rows, dividend, from + rows, divisor, also_from, count);
      digit -= 1;
    }
    *(int64_t *)limb_at(target, to + rows) = digit;
  }
}
