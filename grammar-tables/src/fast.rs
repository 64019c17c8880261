//! The `fast` feature, as a constant and a type.
//!
//! All code is compiled either way. Whatever only the fast paths use is held in a [`Fast`]. Without
//! the feature there can be no such value, so the compiler drops every branch that has one.

pub use seam::Fast;

pub const IS_FAST: bool = cfg!(feature = "fast");

#[cfg(feature = "fast")]
mod seam {
    use core::ops::{Deref, DerefMut};

    /// A `T`, in a build that has the fast paths.
    #[derive(Clone, Copy, Debug)]
    pub struct Fast<T>(T);

    impl<T> Fast<T> {
        /// `None` without the feature.
        pub const fn new(value: T) -> Option<Self> {
            Some(Self(value))
        }
    }

    impl<T> Deref for Fast<T> {
        type Target = T;

        fn deref(&self) -> &T {
            &self.0
        }
    }

    impl<T> DerefMut for Fast<T> {
        fn deref_mut(&mut self) -> &mut T {
            &mut self.0
        }
    }
}

#[cfg(not(feature = "fast"))]
mod seam {
    use core::convert::Infallible;
    use core::marker::PhantomData;
    use core::ops::{Deref, DerefMut};

    #[derive(Clone, Copy, Debug)]
    pub struct Fast<T>(Infallible, PhantomData<T>);

    impl<T> Fast<T> {
        pub const fn new(value: T) -> Option<Self> {
            core::mem::forget(value);
            None
        }
    }

    impl<T> Deref for Fast<T> {
        type Target = T;

        fn deref(&self) -> &T {
            match self.0 {}
        }
    }

    impl<T> DerefMut for Fast<T> {
        fn deref_mut(&mut self) -> &mut T {
            match self.0 {}
        }
    }
}

impl<T> Fast<T> {
    /// What `make` gives. Without the feature it is not called.
    #[inline(always)]
    pub fn make(make: impl FnOnce() -> Option<T>) -> Option<Self> {
        if IS_FAST { Self::new(make()?) } else { None }
    }
}
