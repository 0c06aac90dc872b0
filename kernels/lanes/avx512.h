/* What the vector extensions of C cannot say, for eight lanes. */
#ifndef SWALE_KERNELS_LANES_AVX512_H
#define SWALE_KERNELS_LANES_AVX512_H

#include <immintrin.h>

#define lane_min _mm512_min_pd
#define lane_max _mm512_max_pd
#define lane_sqrt _mm512_sqrt_pd
#define lane_fma _mm512_fmadd_pd

INLINE bool lane_any(mask m) {
  return _mm512_movepi64_mask((__m512i)m) != 0;
}

INLINE mask lane_low_bit_as_sign(const uint32_t *list) {
  return (mask)_mm512_slli_epi64(_mm512_cvtepu32_epi64(_mm256_loadu_si256((const void *)list)), 63);
}

/* The pairs of every other record, from the first. */
INLINE lane read_alternate(const double *const *record, int k) {
  const __m256d low = _mm256_loadu2_m128d(record[2] + k, record[0] + k);
  const __m256d high = _mm256_loadu2_m128d(record[6] + k, record[4] + k);
  return _mm512_insertf64x4(_mm512_castpd256_pd512(low), high, 1);
}

INLINE void write_alternate(double *const *record, int k, lane pairs) {
  _mm256_storeu2_m128d(record[2] + k, record[0] + k, _mm512_castpd512_pd256(pairs));
  _mm256_storeu2_m128d(record[6] + k, record[4] + k, _mm512_extractf64x4_pd(pairs, 1));
}

INLINE void lane_read_pair(const double *const *record, int k, lane *a, lane *b) {
  const lane even = read_alternate(record, k);
  const lane odd = read_alternate(record + 1, k);
  *a = _mm512_unpacklo_pd(even, odd);
  *b = _mm512_unpackhi_pd(even, odd);
}

INLINE void lane_write_pair(double *const *record, int k, lane a, lane b) {
  write_alternate(record, k, _mm512_unpacklo_pd(a, b));
  write_alternate(record + 1, k, _mm512_unpackhi_pd(a, b));
}

/* Four doubles of a record, and four of the next but one. */
INLINE lane read_two(const double *const *record, int k) {
  return _mm512_insertf64x4(_mm512_castpd256_pd512(_mm256_loadu_pd(record[0] + k)),
                            _mm256_loadu_pd(record[2] + k), 1);
}

INLINE void write_two(double *const *record, int k, lane both) {
  _mm256_storeu_pd(record[0] + k, _mm512_castpd512_pd256(both));
  _mm256_storeu_pd(record[2] + k, _mm512_extractf64x4_pd(both, 1));
}

/* Half the loads of two pairs, and three quarters of their shuffles. */
INLINE void lane_read_four(const double *const *record, int k, lane *out) {
  const lane a = read_two(record, k), b = read_two(record + 1, k);
  const lane c = read_two(record + 4, k), d = read_two(record + 5, k);
  const lane even[2] = {_mm512_unpacklo_pd(a, b), _mm512_unpacklo_pd(c, d)};
  const lane odd[2] = {_mm512_unpackhi_pd(a, b), _mm512_unpackhi_pd(c, d)};
  out[0] = _mm512_shuffle_f64x2(even[0], even[1], 0x88);
  out[1] = _mm512_shuffle_f64x2(odd[0], odd[1], 0x88);
  out[2] = _mm512_shuffle_f64x2(even[0], even[1], 0xdd);
  out[3] = _mm512_shuffle_f64x2(odd[0], odd[1], 0xdd);
}

INLINE void lane_write_four(double *const *record, int k, const lane *in) {
  const __m512i low = _mm512_setr_epi64(0, 1, 8, 9, 2, 3, 10, 11);
  const __m512i high = _mm512_setr_epi64(4, 5, 12, 13, 6, 7, 14, 15);
  const lane even[2] = {_mm512_unpacklo_pd(in[0], in[1]), _mm512_unpacklo_pd(in[2], in[3])};
  const lane odd[2] = {_mm512_unpackhi_pd(in[0], in[1]), _mm512_unpackhi_pd(in[2], in[3])};
  write_two(record, k, _mm512_permutex2var_pd(even[0], low, even[1]));
  write_two(record + 1, k, _mm512_permutex2var_pd(odd[0], low, odd[1]));
  write_two(record + 4, k, _mm512_permutex2var_pd(even[0], high, even[1]));
  write_two(record + 5, k, _mm512_permutex2var_pd(odd[0], high, odd[1]));
}

#endif
