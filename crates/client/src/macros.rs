//! Declares a contract's types and calls as the contract itself does.

/// A contract's address, with one method that builds a `Call` per function.
macro_rules! contract {
    ($(#[$meta:meta])* pub struct $name:ident {$(
        $(#[$doc:meta])* fn $function:ident($($arg:ident: $type:ty),* $(,)?) $(-> $output:ty)?;
    )*}) => {
        $(#[$meta])*
        #[derive(Clone, Debug, PartialEq, Eq)]
        pub struct $name(pub $crate::Address);

        impl $name {$(
            $(#[$doc])*
            pub fn $function(&self, $($arg: $type),*) -> $crate::Call$(<$output>)? {
                let args = vec![$($crate::ToVal::to_val(&$arg)),*];
                $crate::Call::new(&self.0, stringify!($function), args)
            }
        )*}
    };
}

/// `#[contracttype]` structs with named fields.
macro_rules! structs {
    ($($(#[$meta:meta])* $vis:vis struct $name:ident {
        $($(#[$doc:meta])* $field_vis:vis $field:ident: $type:ty),* $(,)?
    })*) => {$(
        $(#[$meta])*
        #[derive(Clone, Debug, PartialEq, Eq)]
        $vis struct $name {
            $($(#[$doc])* $field_vis $field: $type),*
        }

        impl $crate::ToVal for $name {
            fn to_val(&self) -> $crate::xdr::ScVal {
                $crate::value::map([$(
                    ($crate::symbol(stringify!($field)), $crate::ToVal::to_val(&self.$field))
                ),*])
            }
        }

        impl $crate::FromVal for $name {
            fn from_val(value: &$crate::xdr::ScVal) -> $crate::Result<Self> {
                Ok(Self { $($field: $crate::field(value, stringify!($field))?),* })
            }
        }
    )*};
}

/// `#[contracttype]` enums whose variants are numbered.
macro_rules! enums {
    ($($(#[$meta:meta])* $vis:vis enum $name:ident {
        $($(#[$doc:meta])* $variant:ident = $number:literal),* $(,)?
    })*) => {$(
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        $vis enum $name {
            $($(#[$doc])* $variant = $number),*
        }

        impl $crate::ToVal for $name {
            fn to_val(&self) -> $crate::xdr::ScVal {
                $crate::xdr::ScVal::U32(*self as u32)
            }
        }

        impl $crate::FromVal for $name {
            fn from_val(value: &$crate::xdr::ScVal) -> $crate::Result<Self> {
                match value {
                    $($crate::xdr::ScVal::U32($number) => Ok(Self::$variant),)*
                    other => Err($crate::value::mismatch(stringify!($name), other)),
                }
            }
        }
    )*};
}

/// `#[contracttype]` enums whose variants go by name. A variant's values are
/// given names here only to bind them: `Paid(amount: i128)` is `Paid(i128)`.
macro_rules! unions {
    ($($(#[$meta:meta])* $vis:vis enum $name:ident {
        $($(#[$doc:meta])* $variant:ident $(($($item:ident: $type:ty),+))?),* $(,)?
    })*) => {$(
        $(#[$meta])*
        #[derive(Clone, Debug, PartialEq, Eq)]
        $vis enum $name {
            $($(#[$doc])* $variant $(($($type),+))?),*
        }

        impl $crate::ToVal for $name {
            fn to_val(&self) -> $crate::xdr::ScVal {
                $crate::value::list(match self {$(
                    Self::$variant $(($($item),+))? => vec![
                        $crate::symbol(stringify!($variant))
                        $($(, $crate::ToVal::to_val($item))+)?
                    ]
                ),*})
            }
        }

        impl $crate::FromVal for $name {
            fn from_val(value: &$crate::xdr::ScVal) -> $crate::Result<Self> {
                match $crate::value::items(value)? {
                    $([tag $($(, $item)+)?] if $crate::value::is_symbol(tag, stringify!($variant)) => {
                        Ok(Self::$variant $(($(<$type as $crate::FromVal>::from_val($item)?),+))?)
                    })*
                    _ => Err($crate::value::mismatch(stringify!($name), value)),
                }
            }
        }
    )*};
}
