//! Typed positions in a list, so that a task's number cannot be used as a technician's.

/// Declares a small `Copy` type that indexes slices and vectors: of anything or, after `of`, of one type alone.
macro_rules! index_type {
    ($(#[$attribute:meta])* $name:ident) => {
        $crate::index::index_type!(@type $(#[$attribute])* $name);
        $crate::index::index_type!(@index $name, [T], T, T);
        $crate::index::index_type!(@index $name, Vec<T>, T, T);
    };
    ($(#[$attribute:meta])* $name:ident of $item:ty) => {
        $crate::index::index_type!(@type $(#[$attribute])* $name);
        $crate::index::index_type!(@index $name, [$item], $item);
        $crate::index::index_type!(@index $name, Vec<$item>, $item);
    };
    (@type $(#[$attribute:meta])* $name:ident) => {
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
    };
    (@index $name:ident, $list:ty, $item:ty $(, $any:ident)?) => {
        impl<$($any)?> std::ops::Index<$name> for $list {
            type Output = $item;

            #[inline]
            fn index(&self, at: $name) -> &$item {
                &self[at.0 as usize]
            }
        }

        impl<$($any)?> std::ops::IndexMut<$name> for $list {
            #[inline]
            fn index_mut(&mut self, at: $name) -> &mut $item {
                &mut self[at.0 as usize]
            }
        }
    };
}

pub(crate) use index_type;

/// The positions of the bits that are set, in rising order.
pub(crate) fn each(mut bits: u64) -> impl Iterator<Item = usize> + Clone {
    std::iter::from_fn(move || {
        let bit = (bits != 0).then_some(bits.trailing_zeros() as usize)?;
        bits &= bits - 1;
        Some(bit)
    })
}
