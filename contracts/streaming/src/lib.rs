//! Payroll streams.
#![no_std]
