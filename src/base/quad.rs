//! Four doubles at a time, for kernels that the compiler does not vectorise by itself.
//!
//! A kernel is written once, generic over [`Quad`], and run by [`on_quads`]. The plain type is the
//! reference, and gives the same bits as AVX2.

/// A comparison gives a mask: a quad with all bits set in the lanes where it holds.
pub(crate) trait Quad: Copy {
    fn of(values: [f64; 4]) -> Self;
    fn values(self) -> [f64; 4];
    fn plus(self, other: Self) -> Self;
    fn minus(self, other: Self) -> Self;
    /// The minimum, or `least` where `self` is NaN.
    fn lesser(self, least: Self) -> Self;
    fn below(self, other: Self) -> Self;
    fn equals(self, other: Self) -> Self;
    /// `chosen` where this mask is set, and `other` elsewhere.
    fn select(self, chosen: Self, other: Self) -> Self;
    /// One bit for each lane of a mask.
    fn bits(self) -> u32;
    /// The high half of each lane, with the low half of `tag`'s.
    fn tagged(self, tag: Self) -> Self;

    #[inline(always)]
    fn all(value: f64) -> Self {
        Self::of([value; 4])
    }

    /// The values `4 * quad..4 * quad + 4`.
    #[inline(always)]
    fn at(values: &[f64], quad: usize) -> Self {
        Self::of(values.as_chunks().0[quad])
    }

    #[inline(always)]
    fn put(self, values: &mut [f64], quad: usize) {
        values.as_chunks_mut().0[quad] = self.values();
    }

    #[inline(always)]
    fn least(self) -> f64 {
        let [a, b, c, d] = self.values();
        lesser(lesser(a, c), lesser(b, d))
    }
}

#[inline(always)]
pub(crate) fn lesser(value: f64, least: f64) -> f64 {
    if value < least { value } else { least }
}

/// Evaluates an expression in which `$quad` names the best type for this CPU. All that it calls with
/// that type must be `#[inline(always)]`.
macro_rules! on_quads {
    ($quad:ident => $kernel:expr) => {
        'chosen: {
            #[cfg(target_arch = "x86_64")]
            if $crate::base::vector::has_avx2() {
                type $quad = $crate::base::quad::Avx2;
                break 'chosen $crate::base::vector::widest(
                    #[inline(always)]
                    || $kernel,
                );
            }
            type $quad = [f64; 4];
            $kernel
        }
    };
}
pub(crate) use on_quads;

#[inline(always)]
fn each(left: [f64; 4], right: [f64; 4], join: impl Fn(f64, f64) -> f64) -> [f64; 4] {
    std::array::from_fn(|lane| join(left[lane], right[lane]))
}

#[inline(always)]
fn mask(holds: bool) -> f64 {
    f64::from_bits(u64::from(holds).wrapping_neg())
}

#[rustfmt::skip]
impl Quad for [f64; 4] {
    #[inline(always)] fn of(values: [f64; 4]) -> Self { values }
    #[inline(always)] fn values(self) -> [f64; 4] { self }
    #[inline(always)] fn plus(self, other: Self) -> Self { each(self, other, |a, b| a + b) }
    #[inline(always)] fn minus(self, other: Self) -> Self { each(self, other, |a, b| a - b) }
    #[inline(always)] fn lesser(self, least: Self) -> Self { each(self, least, lesser) }
    #[inline(always)] fn below(self, other: Self) -> Self { each(self, other, |a, b| mask(a < b)) }
    #[inline(always)] fn equals(self, other: Self) -> Self { each(self, other, |a, b| mask(a == b)) }
    #[inline(always)] fn select(self, chosen: Self, other: Self) -> Self {
        std::array::from_fn(|lane| if self[lane].is_sign_negative() { chosen[lane] } else { other[lane] })
    }
    #[inline(always)] fn bits(self) -> u32 {
        (0..4).fold(0, |bits, lane| bits | u32::from(self[lane].is_sign_negative()) << lane)
    }
    #[inline(always)] fn tagged(self, tag: Self) -> Self {
        each(self, tag, |a, b| f64::from_bits(a.to_bits() & !0xffff_ffff | b.to_bits() & 0xffff_ffff))
    }
}

#[cfg(target_arch = "x86_64")]
pub(crate) use avx2::Avx2;

#[cfg(target_arch = "x86_64")]
mod avx2 {
    use std::arch::x86_64::*;
    use std::mem::transmute;

    /// Only `on_quads` may name this type, once it has found that the CPU has AVX2.
    #[derive(Clone, Copy)]
    pub(crate) struct Avx2(__m256d);

    // SAFETY: the CPU has AVX2, as said above. No method touches memory, and any bits are a valid
    // vector and a valid array.
    #[rustfmt::skip]
    impl super::Quad for Avx2 {
        #[inline(always)] fn of(values: [f64; 4]) -> Self { Avx2(unsafe { transmute::<[f64; 4], __m256d>(values) }) }
        #[inline(always)] fn values(self) -> [f64; 4] { unsafe { transmute(self.0) } }
        #[inline(always)] fn plus(self, other: Self) -> Self { Avx2(unsafe { _mm256_add_pd(self.0, other.0) }) }
        #[inline(always)] fn minus(self, other: Self) -> Self { Avx2(unsafe { _mm256_sub_pd(self.0, other.0) }) }
        #[inline(always)] fn lesser(self, least: Self) -> Self { Avx2(unsafe { _mm256_min_pd(self.0, least.0) }) }
        #[inline(always)] fn below(self, other: Self) -> Self { Avx2(unsafe { _mm256_cmp_pd::<_CMP_LT_OQ>(self.0, other.0) }) }
        #[inline(always)] fn equals(self, other: Self) -> Self { Avx2(unsafe { _mm256_cmp_pd::<_CMP_EQ_OQ>(self.0, other.0) }) }
        #[inline(always)] fn select(self, chosen: Self, other: Self) -> Self { Avx2(unsafe { _mm256_blendv_pd(other.0, chosen.0, self.0) }) }
        #[inline(always)] fn bits(self) -> u32 { unsafe { _mm256_movemask_pd(self.0) as u32 } }
        #[inline(always)] fn tagged(self, tag: Self) -> Self {
            Avx2(unsafe { _mm256_castps_pd(_mm256_blend_ps::<0x55>(_mm256_castpd_ps(self.0), _mm256_castpd_ps(tag.0))) })
        }
    }
}
