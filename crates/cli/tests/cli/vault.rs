//! `payrill vault`.
