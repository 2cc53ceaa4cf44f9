//! `payrill payroll check`.
