//! A macro that generates an enum, the list `ALL` of its variants, and the method `row` from one
//! table.

/// Each line of the table is `Variant => (a value for each of the named columns)`.
macro_rules! enum_with_rows {
    (
        $(#[$attribute:meta])*
        enum $name:ident: $row:ident $columns:tt;
        $($(#[$doc:meta])* $variant:ident => $values:tt,)*
    ) => {
        $(#[$attribute])*
        pub(crate) enum $name {
            $($(#[$doc])* $variant,)*
        }

        impl $name {
            pub const ALL: [$name; [$($name::$variant),*].len()] = [$($name::$variant),*];

            #[inline]
            pub const fn row(self) -> &'static $row {
                match self {
                    $($name::$variant => &const { enum_with_rows!(@row $row $columns $values) },)*
                }
            }
        }
    };
    (@row $row:ident ($($column:ident),*) ($($value:expr),*)) => {
        $row { $($column: $value),* }
    };
}

pub(super) use enum_with_rows;
