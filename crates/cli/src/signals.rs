use anyhow::{Context, Result};
use payrill_engine::Stop;

use crate::output;

/// The status with which shells report an interrupt.
const INTERRUPTED: i32 = 130;

/// Set by SIGINT, SIGTERM or SIGHUP. A second signal ends the process at once.
pub fn stop_on_signal() -> Result<Stop> {
    let stop = Stop::default();
    let shared = stop.clone();
    let handler = move || {
        if shared.is_set() {
            std::process::exit(INTERRUPTED);
        }
        output::note("Stopping.");
        shared.set();
    };
    ctrlc::set_handler(handler).context("cannot listen for signals")?;
    Ok(stop)
}
