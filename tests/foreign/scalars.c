#include <stdint.h>

int64_t triangle(int64_t n);
float half(float x);

static int32_t step;

int16_t narrow(int8_t a, uint8_t b, uint32_t c, float d) { return (int16_t)(a * b + (int)(c / 1e9 * half(d))); }
int64_t wide(int64_t a, uint64_t b) { return a * (int64_t)b; }
int positive(int32_t n) { return n > 0; }
void remember(int32_t n) { step = n; }

int64_t sum_of_triangles(int32_t count) {
  int64_t sum = 0;
  for (int32_t at = 1; at <= count; at += 1) sum += triangle(at * step);
  return sum;
}
