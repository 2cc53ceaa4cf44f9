//! What has been released must keep working. The fixtures in tests/fixtures
//! record it one promise to a line, and every line must still hold.

mod interfaces;
mod layouts;
mod promises;
mod releases;
