//! Lists of fixed-width rows, packed into bytes.
//!
//! As separate values they would take three times the rent, and every call
//! would pay to decode them all. Packed, a call decodes the rows that it reads.

use core::marker::PhantomData;

use ethnum::I256;
use soroban_sdk::{Bytes, Env, unwrap::UnwrapOptimized};

/// The widest row, and the sixteen bytes that reading its last field looks at.
const WINDOW: usize = 86;
const BUFFER: usize = 2_048;

pub trait Row {
    const WIDTH: usize;

    fn pack(&self, bytes: &mut [u8]);
    fn unpack(bytes: &[u8]) -> Self;
}

/// Makes a struct a [`Row`], with each field a signed number of so many bytes.
macro_rules! row {
    ($row:ident: $($field:ident in $width:literal),+) => {
        impl $crate::rows::Row for $row {
            const WIDTH: usize = 0 $(+ $width)+;

            fn pack(&self, mut bytes: &mut [u8]) {
                $($crate::rows::put(&mut bytes, $width, self.$field);)+
            }

            fn unpack(mut bytes: &[u8]) -> Self {
                Self { $($field: $crate::rows::take(&mut bytes, $width)),+ }
            }
        }
    };
}
pub(crate) use row;

#[derive(Clone)]
pub struct Rows<R> {
    pub bytes: Bytes,
    row: PhantomData<R>,
}

impl<R: Row> Rows<R> {
    pub fn of(bytes: Bytes) -> Self {
        let row = PhantomData;
        Self { bytes, row }
    }

    /// Each append copies all that went before, so rows are appended a buffer at a time.
    pub fn collect(env: &Env, rows: impl IntoIterator<Item = R>) -> Self {
        let (mut bytes, mut rows) = (Bytes::new(env), rows.into_iter().peekable());
        let mut buffer = [0; BUFFER];
        while rows.peek().is_some() {
            let slots = buffer.chunks_exact_mut(R::WIDTH).zip(&mut rows);
            let filled = slots.map(|(slot, row)| row.pack(slot)).count();
            bytes.extend_from_slice(&buffer[..filled * R::WIDTH]);
        }
        Self::of(bytes)
    }

    pub fn len(&self) -> u32 {
        self.bytes.len() / R::WIDTH as u32
    }

    pub fn get(&self, index: u32) -> R {
        let (mut window, start) = ([0; WINDOW], index * R::WIDTH as u32);
        let stored = self.bytes.slice(start..start + R::WIDTH as u32);
        stored.copy_into_slice(&mut window[..R::WIDTH]);
        R::unpack(&window)
    }

    pub fn iter(&self) -> impl Iterator<Item = R> {
        (0..self.len()).map(|index| self.get(index))
    }
}

/// What a field of a row can be.
pub trait Number {
    fn widen(self) -> I256;
    fn narrow(wide: I256) -> Self;
}

macro_rules! integers {
    ($($integer:ty),+) => {$(
        impl Number for $integer {
            fn widen(self) -> I256 {
                self.into()
            }

            fn narrow(wide: I256) -> Self {
                wide.as_i128() as Self
            }
        }
    )+};
}
integers!(u32, u64, i128);

impl Number for I256 {
    fn widen(self) -> I256 {
        self
    }

    fn narrow(wide: I256) -> Self {
        wide
    }
}

pub fn put(bytes: &mut &mut [u8], width: usize, number: impl Number) {
    let wide = number.widen();
    let beyond = wide >> (8 * width - 1);
    assert!(beyond == 0 || beyond == -1, "wider than its field");
    let field = bytes.split_off_mut(..width).unwrap_optimized();
    field.copy_from_slice(&wide.to_le_bytes()[..width]);
}

pub fn take<N: Number>(bytes: &mut &[u8], width: usize) -> N {
    let wide = match width {
        ..=16 => signed(bytes, width).into(),
        _ => I256::from_words(signed(&bytes[16..], width - 16), signed(bytes, 16)),
    };
    *bytes = &bytes[width..];
    N::narrow(wide)
}

/// The first one to sixteen bytes. Shifting the rest out costs far less than copying by the byte.
fn signed(bytes: &[u8], width: usize) -> i128 {
    let unused = 8 * (16 - width);
    i128::from_le_bytes(*bytes.first_chunk().unwrap_optimized()) << unused >> unused
}
