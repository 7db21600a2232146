// The inner loops of Integer arithmetic, on 64-bit limbs with a 128-bit product.

static inline uint64_t *limb_at(word array, int64_t index) { return (uint64_t *)array_bytes(array) + index; }

// Gives the low limb of the product, and stores the high one.
static inline uint64_t multiply_wide(uint64_t a, uint64_t b, uint64_t *high) {
  unsigned __int128 product = (unsigned __int128)a * b;
  *high = (uint64_t)(product >> 64);
  return (uint64_t)product;
}

// Adding the carry hardly ever overflows. A branch for that keeps a limb from waiting for the one before.
int64_t gic_limbs_add(word target, int64_t to, word first, int64_t from, word second, int64_t also_from,
                      int64_t count) {
  uint64_t *sum = limb_at(target, to), *a = limb_at(first, from), *b = limb_at(second, also_from), carry = 0;
  for (int64_t index = 0; index < count; index += 1) {
    uint64_t total, next = __builtin_add_overflow(a[index], b[index], &total);
    if (UNLIKELY(__builtin_add_overflow(total, carry, &total))) next = 1;
    sum[index] = total;
    carry = next;
  }
  return (int64_t)carry;
}

int64_t gic_limbs_subtract(word target, int64_t to, word first, int64_t from, word second, int64_t also_from,
                           int64_t count) {
  uint64_t *difference = limb_at(target, to), *a = limb_at(first, from), *b = limb_at(second, also_from), borrow = 0;
  for (int64_t index = 0; index < count; index += 1) {
    uint64_t total, next = __builtin_sub_overflow(a[index], b[index], &total);
    if (UNLIKELY(__builtin_sub_overflow(total, borrow, &total))) next = 1;
    difference[index] = total;
    borrow = next;
  }
  return (int64_t)borrow;
}

int64_t gic_limbs_scale(word target, int64_t to, word source, int64_t from, int64_t count, int64_t factor) {
  uint64_t *product = limb_at(target, to), *a = limb_at(source, from), carry = 0;
  for (int64_t index = 0; index < count; index += 1) {
    uint64_t high, low = multiply_wide(a[index], (uint64_t)factor, &high) + carry;
    carry = high + (low < carry);
    product[index] = low;
  }
  return (int64_t)carry;
}

// The carry goes in last, so that only two instructions wait for it.
static inline uint64_t add_row(uint64_t *sum, const uint64_t *a, int64_t count, uint64_t factor) {
  uint64_t carry = 0;
  for (int64_t index = 0; index < count; index += 1) {
    uint64_t high, low = multiply_wide(a[index], factor, &high);
    low += sum[index];
    high += low < sum[index];
    low += carry;
    carry = high + (low < carry);
    sum[index] = low;
  }
  return carry;
}

// Doubles the sum of the products of different limbs, and adds the square of each.
static inline void finish_square(uint64_t *product, const uint64_t *a, int64_t count) {
  unsigned __int128 carry = 0;
  for (int64_t index = 0; index < count; index += 1, product += 2) {
    uint64_t high, low = multiply_wide(a[index], a[index], &high);
    carry += ((unsigned __int128)product[0] << 1) + low;
    product[0] = (uint64_t)carry;
    carry = (carry >> 64) + ((unsigned __int128)product[1] << 1) + high;
    product[1] = (uint64_t)carry;
    carry >>= 64;
  }
}

void gic_limbs_multiply(word target, int64_t to, word first, int64_t from, int64_t count, word second,
                        int64_t also_from, int64_t rows) {
  uint64_t *product = limb_at(target, to), *a = limb_at(first, from), *b = limb_at(second, also_from);
  int squares = a == b && count == rows && count >= 6;
  for (int64_t index = 0; index < count; index += 1) product[index] = 0;
  for (int64_t row = 0; row < rows; row += 1) {
    int64_t skipped = squares ? row + 1 : 0;
    product[row + count] = add_row(product + row + skipped, a + skipped, count - skipped, b[row]);
  }
  if (squares) finish_square(product, a, count);
}

// A limb of the quotient, from the top two of what is left and of the divisor. It is never too small, and hardly ever
// too large. The division by the top limb is Möller and Granlund's.
static inline uint64_t estimate(uint64_t high, uint64_t middle, uint64_t first, uint64_t second, uint64_t inverse) {
  if (UNLIKELY(high == first)) return UINT64_MAX;
  uint64_t guess, fraction = multiply_wide(high, inverse, &guess) + middle;
  guess += high + (fraction < middle) + 1;
  uint64_t left = middle - guess * first, excess = -(uint64_t)(fraction < left), needed;
  guess += excess;
  left += first & excess;
  if (UNLIKELY(left >= first)) guess += 1, left -= first;
  multiply_wide(guess, second, &needed);
  return guess - ((uint64_t)(left < needed) << (first < needed - left - 1));
}

// Knuth's algorithm D. Adding to the dividend's inverted limbs subtracts from it.
void gic_limbs_divide(word target, int64_t to, int64_t rows, word dividend, int64_t from, word divisor,
                      int64_t also_from, int64_t count, int64_t inverse) {
  uint64_t *quotient = limb_at(target, to), *u = limb_at(dividend, from), *v = limb_at(divisor, also_from);
  for (int64_t row = rows - 1; row >= 0; row -= 1) {
    uint64_t high = ~u[row + count];
    uint64_t digit = estimate(high, ~u[row + count - 1], v[count - 1], v[count - 2], (uint64_t)inverse);
    uint64_t borrow = digit ? add_row(u + row, v, count, digit) : 0;
    for (; UNLIKELY(borrow != high); digit -= 1) {
      borrow -= (uint64_t)gic_limbs_subtract(dividend, from + row, dividend, from + row, divisor, also_from, count);
    }
    quotient[row] = digit;
  }
}
