//! Runs portable code with the vector instructions that this processor turns out to have.

#![allow(unsafe_code, reason = "vector instructions are chosen at run time")]

use std::sync::LazyLock;

/// Only sets that the processor has are ever made.
#[derive(Clone, Copy, Debug)]
pub struct Instructions(Set);

#[derive(Clone, Copy, Debug)]
enum Set {
    Portable,
    #[cfg(target_arch = "x86_64")]
    Avx2,
    #[cfg(target_arch = "x86_64")]
    Avx512,
}

static AVAILABLE: LazyLock<Vec<Instructions>> = LazyLock::new(|| {
    let sets = [
        (Set::Portable, true),
        #[cfg(target_arch = "x86_64")]
        (Set::Avx2, is_x86_feature_detected!("avx2")),
        #[cfg(target_arch = "x86_64")]
        (Set::Avx512, is_x86_feature_detected!("avx512f")),
    ];
    sets.into_iter().filter(|(_, is_there)| *is_there).map(|(set, _)| Instructions(set)).collect()
});

impl Instructions {
    /// From the portable ones to the fastest.
    pub fn available() -> &'static [Self] {
        &AVAILABLE
    }

    pub fn best() -> Self {
        AVAILABLE[AVAILABLE.len() - 1]
    }

    pub fn name(self) -> String {
        format!("{:?}", self.0)
    }

    /// The kernel, and all that it calls in its inner loops, must be `#[inline(always)]`.
    pub fn run<T>(self, kernel: impl FnOnce() -> T) -> T {
        match self.0 {
            Set::Portable => kernel(),
            // SAFETY: the processor has AVX2, which is all that the function requires.
            #[cfg(target_arch = "x86_64")]
            Set::Avx2 => unsafe { with_avx2(kernel) },
            // SAFETY: the processor has AVX-512F, which is all that the function requires.
            #[cfg(target_arch = "x86_64")]
            Set::Avx512 => unsafe { with_avx512(kernel) },
        }
    }
}

/// Asks for the item at this place, if there is one, to be brought into the cache.
#[inline(always)]
pub fn prefetch<T>(items: &[T], place: usize) {
    let address = items.as_ptr().wrapping_add(place);
    // SAFETY: every x86-64 processor has SSE, and a prefetch of any address reads nothing.
    #[cfg(target_arch = "x86_64")]
    unsafe {
        std::arch::x86_64::_mm_prefetch::<{ std::arch::x86_64::_MM_HINT_T0 }>(address.cast());
    }
    #[cfg(not(target_arch = "x86_64"))]
    let _ = address;
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx2")]
fn with_avx2<T>(kernel: impl FnOnce() -> T) -> T {
    kernel()
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx512f")]
fn with_avx512<T>(kernel: impl FnOnce() -> T) -> T {
    kernel()
}
