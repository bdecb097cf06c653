//! Typed positions in a list, so that a task's number cannot be used as a technician's.

/// Declares a small `Copy` type that indexes slices and vectors.
macro_rules! index_type {
    ($(#[$attribute:meta])* $name:ident) => {
        $(#[$attribute])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, serde::Serialize, serde::Deserialize)]
        #[serde(transparent)]
        pub(crate) struct $name(u32);

        #[allow(dead_code, reason = "not every index type needs every method")]
        impl $name {
            pub(crate) const fn new(index: usize) -> Self {
                Self(index as u32)
            }

            pub(crate) const fn index(self) -> usize {
                self.0 as usize
            }

            /// Every position in a list of `count` items.
            pub(crate) fn all(count: usize) -> impl DoubleEndedIterator<Item = Self> + ExactSizeIterator + Clone {
                (0..count as u32).map(Self)
            }

            /// Where this item stands once `removed` is taken out of its list; `None` if it is that one.
            pub(crate) fn without(self, removed: Self) -> Option<Self> {
                (self != removed).then(|| Self(self.0 - u32::from(self > removed)))
            }
        }

        $crate::index::index_type!(@index $name, [T]);
        $crate::index::index_type!(@index $name, Vec<T>);
    };
    (@index $name:ident, $list:ty) => {
        impl<T> std::ops::Index<$name> for $list {
            type Output = T;

            #[inline]
            fn index(&self, at: $name) -> &T {
                &self[at.0 as usize]
            }
        }

        impl<T> std::ops::IndexMut<$name> for $list {
            #[inline]
            fn index_mut(&mut self, at: $name) -> &mut T {
                &mut self[at.0 as usize]
            }
        }
    };
}

pub(crate) use index_type;
