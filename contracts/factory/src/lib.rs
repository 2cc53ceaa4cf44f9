//! Deploys and finds savings accounts.
#![no_std]
