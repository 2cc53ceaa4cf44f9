//! What the pool's tests start from.

use crate::fixture::{Home, USDC, address};

pub const SEND: &str = "sendTransaction";
pub const LOOK_UP: &str = "getTransaction";
pub const RUN: &str = "payroll run pay.csv --run june --duration 30d --yes";
pub const TOP_UP: &str = "payroll top-up --run june --id designer --amount 500 --yes";

/// Pays each name 3,000.
pub fn sheet(names: &[&str]) -> String {
    let rows = names
        .iter()
        .map(|name| format!("{name},{},3000\n", address(name)));
    format!("id,receiver,amount\n{}", String::from_iter(rows))
}

/// A home whose run pays the designer and the engineer.
pub fn running(flags: &str) -> Home {
    let home = Home::ready();
    home.write("pay.csv", sheet(&["designer", "engineer"]));
    home.ok(&format!("{RUN} {flags}"));
    home
}

/// The USDC that leaves the employer meanwhile.
pub fn spent_during(home: &Home, action: impl FnOnce()) -> i128 {
    let before = home.balance("employer");
    action();
    (before - home.balance("employer")) / USDC
}
