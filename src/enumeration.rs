//! Enums whose list of variants cannot fall behind.

/// Declares an enum of plain variants, with `ALL` listing them in order.
macro_rules! enumeration {
    ($(#[$meta:meta])* $visibility:vis enum $name:ident { $($(#[$own:meta])* $variant:ident,)+ }) => {
        $(#[$meta])*
        #[derive(Debug, Clone, Copy, PartialEq, Eq)]
        $visibility enum $name { $($(#[$own])* $variant,)+ }

        impl $name {
            pub(crate) const ALL: [Self; [$(Self::$variant),+].len()] = [$(Self::$variant),+];
        }
    };
}

pub(crate) use enumeration;
