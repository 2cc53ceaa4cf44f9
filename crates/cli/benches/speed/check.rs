//! The speed of `check`.

pub fn measure(_report: &mut crate::report::Report) -> anyhow::Result<()> {
    Ok(())
}
