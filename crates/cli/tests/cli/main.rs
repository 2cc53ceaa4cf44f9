//! The `payrill` command, run as a user runs it.

mod fixture;
mod proxy;

mod check;
mod conventions;
mod init;
mod payroll;
mod pool;
mod releases;
mod salary;
mod sandbox;
mod savings;
mod stored;
mod treasury;
mod vault;
mod verify;

#[track_caller]
fn mentions(text: &str, phrases: &[&str]) {
    for phrase in phrases {
        assert!(text.contains(phrase), "`{phrase}` is not in:\n{text}");
    }
}
