//! The speed of `verify`.

pub fn measure(_report: &mut crate::report::Report) -> anyhow::Result<()> {
    Ok(())
}
