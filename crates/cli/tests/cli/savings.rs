//! `payrill savings`.
