//! Random histories, each held against an exact model and the manual's invariants.

mod actions;
mod invariants;
mod model;
mod run;
