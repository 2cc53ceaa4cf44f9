//! `payrill sandbox`.
