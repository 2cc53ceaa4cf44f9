//! One person's savings account.
#![no_std]
