//! Rust values to and from contract values, laid out as soroban-sdk does.

use std::collections::BTreeMap;

use crate::xdr::{ScMap, ScMapEntry, ScVal};
use crate::{Address, Error, Result};

/// A value that can be passed to a contract.
pub trait ToVal {
    fn to_val(&self) -> ScVal;
}

/// A value that a contract can return.
pub trait FromVal: Sized {
    fn from_val(value: &ScVal) -> Result<Self>;
}

/// A symbol, as in a storage key or an event's topic. Names over 32 bytes
/// become the empty symbol, which matches nothing.
pub fn symbol(name: &str) -> ScVal {
    ScVal::Symbol(name.try_into().unwrap_or_default())
}

/// Reads one field of a contract struct, or of an event's data.
pub fn field<T: FromVal>(record: &ScVal, name: &str) -> Result<T> {
    let ScVal::Map(Some(entries)) = record else {
        return Err(mismatch("a struct", record));
    };
    let entry = entries
        .iter()
        .find(|entry| is_symbol(&entry.key, name))
        .ok_or_else(|| Error::Reply(format!("a struct lacks the field `{name}`")))?;
    T::from_val(&entry.val)
}

pub(crate) fn is_symbol(value: &ScVal, name: &str) -> bool {
    matches!(value, ScVal::Symbol(symbol) if symbol.as_slice() == name.as_bytes())
}

pub(crate) fn mismatch(expected: &str, found: &ScVal) -> Error {
    Error::Reply(format!("expected {expected}, found {}", found.name()))
}

// XDR holds 2^32 items, so the conversions below cannot fail on anything that
// fits in a transaction.
pub(crate) fn list(items: Vec<ScVal>) -> ScVal {
    ScVal::Vec(Some(items.try_into().unwrap_or_default()))
}

pub(crate) fn map(pairs: impl IntoIterator<Item = (ScVal, ScVal)>) -> ScVal {
    let mut entries: Vec<_> = pairs
        .into_iter()
        .map(|(key, val)| ScMapEntry { key, val })
        .collect();
    entries.sort_by(|a, b| a.key.cmp(&b.key));
    ScVal::Map(Some(ScMap(entries.try_into().unwrap_or_default())))
}

pub(crate) fn items(value: &ScVal) -> Result<&[ScVal]> {
    match value {
        ScVal::Vec(Some(items)) => Ok(items.as_slice()),
        other => Err(mismatch("a list", other)),
    }
}

macro_rules! scalars {
    ($($type:ty),*) => {$(
        impl ToVal for $type {
            fn to_val(&self) -> ScVal {
                self.into()
            }
        }

        impl FromVal for $type {
            fn from_val(value: &ScVal) -> Result<Self> {
                value.clone().try_into().map_err(|()| mismatch(stringify!($type), value))
            }
        }
    )*};
}
scalars!((), bool, u32, i32, u64, i64, u128, i128);

macro_rules! tuples {
    ($(($($item:ident: $type:ident),+))*) => {$(
        impl<$($type: ToVal),+> ToVal for ($($type,)+) {
            fn to_val(&self) -> ScVal {
                let ($($item,)+) = self;
                list(vec![$($item.to_val()),+])
            }
        }

        impl<$($type: FromVal),+> FromVal for ($($type,)+) {
            fn from_val(value: &ScVal) -> Result<Self> {
                match items(value)? {
                    [$($item),+] => Ok(($($type::from_val($item)?,)+)),
                    _ => Err(mismatch("a tuple of another length", value)),
                }
            }
        }
    )*};
}
tuples!((a: A) (a: A, b: B) (a: A, b: B, c: C) (a: A, b: B, c: C, d: D));

impl<T: ToVal + ?Sized> ToVal for &T {
    fn to_val(&self) -> ScVal {
        T::to_val(self)
    }
}

impl ToVal for ScVal {
    fn to_val(&self) -> ScVal {
        self.clone()
    }
}

impl FromVal for ScVal {
    fn from_val(value: &ScVal) -> Result<Self> {
        Ok(value.clone())
    }
}

impl ToVal for Address {
    fn to_val(&self) -> ScVal {
        ScVal::Address(self.clone())
    }
}

impl FromVal for Address {
    fn from_val(value: &ScVal) -> Result<Self> {
        match value {
            ScVal::Address(address) => Ok(address.clone()),
            other => Err(mismatch("an address", other)),
        }
    }
}

impl ToVal for str {
    fn to_val(&self) -> ScVal {
        ScVal::String(self.as_bytes().to_vec().try_into().unwrap_or_default())
    }
}

impl ToVal for String {
    fn to_val(&self) -> ScVal {
        self.as_str().to_val()
    }
}

/// Reads a string or a symbol. Bytes that are not UTF-8 become U+FFFD.
impl FromVal for String {
    fn from_val(value: &ScVal) -> Result<Self> {
        match value {
            ScVal::String(text) => Ok(text.to_utf8_string_lossy()),
            ScVal::Symbol(text) => Ok(text.to_utf8_string_lossy()),
            other => Err(mismatch("a string", other)),
        }
    }
}

impl<const N: usize> ToVal for [u8; N] {
    fn to_val(&self) -> ScVal {
        ScVal::Bytes(self.to_vec().try_into().unwrap_or_default())
    }
}

impl<const N: usize> FromVal for [u8; N] {
    fn from_val(value: &ScVal) -> Result<Self> {
        match value {
            ScVal::Bytes(bytes) => bytes.as_slice().try_into().ok(),
            _ => None,
        }
        .ok_or_else(|| mismatch(&format!("{N} bytes"), value))
    }
}

impl<T: ToVal> ToVal for Option<T> {
    fn to_val(&self) -> ScVal {
        self.as_ref().map_or(ScVal::Void, T::to_val)
    }
}

impl<T: FromVal> FromVal for Option<T> {
    fn from_val(value: &ScVal) -> Result<Self> {
        match value {
            ScVal::Void => Ok(None),
            some => T::from_val(some).map(Some),
        }
    }
}

impl<T: ToVal> ToVal for [T] {
    fn to_val(&self) -> ScVal {
        list(self.iter().map(T::to_val).collect())
    }
}

impl<T: ToVal> ToVal for Vec<T> {
    fn to_val(&self) -> ScVal {
        self.as_slice().to_val()
    }
}

impl<T: FromVal> FromVal for Vec<T> {
    fn from_val(value: &ScVal) -> Result<Self> {
        items(value)?.iter().map(T::from_val).collect()
    }
}

impl<K: ToVal, V: ToVal> ToVal for BTreeMap<K, V> {
    fn to_val(&self) -> ScVal {
        map(self.iter().map(|(key, val)| (key.to_val(), val.to_val())))
    }
}

impl<K: FromVal + Ord, V: FromVal> FromVal for BTreeMap<K, V> {
    fn from_val(value: &ScVal) -> Result<Self> {
        let ScVal::Map(Some(entries)) = value else {
            return Err(mismatch("a map", value));
        };
        entries
            .iter()
            .map(|entry| Ok((K::from_val(&entry.key)?, V::from_val(&entry.val)?)))
            .collect()
    }
}
