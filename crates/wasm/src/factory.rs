//! Deploys and finds savings accounts.
