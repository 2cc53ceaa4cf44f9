//! Reads and checks payroll spreadsheets.
