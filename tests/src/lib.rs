//! Tests and cost measurements across contracts.
