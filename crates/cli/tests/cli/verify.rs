//! `payrill verify`.
