//! The list of savings pools and their metrics.
#![no_std]
