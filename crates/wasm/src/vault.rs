//! All-or-nothing goal campaigns.
