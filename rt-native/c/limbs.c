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
int64_t gic_limbs_add_scaled(word target, int64_t to, word source, int64_t from, int64_t count, int64_t factor) {
  uint64_t *sum = limb_at(target, to), *a = limb_at(source, from), carry = 0;
  for (int64_t index = 0; index < count; index += 1) {
    uint64_t high, low = multiply_wide(a[index], (uint64_t)factor, &high);
    low += sum[index];
    high += low < sum[index];
    low += carry;
    carry = high + (low < carry);
    sum[index] = low;
  }
  return (int64_t)carry;
}
