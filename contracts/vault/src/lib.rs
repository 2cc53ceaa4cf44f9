//! All-or-nothing goal campaigns.
#![no_std]
