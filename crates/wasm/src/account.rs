//! One person's savings account.
