//! Payroll streams.
