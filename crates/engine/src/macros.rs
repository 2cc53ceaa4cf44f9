/// An error of a kind, with a formatted sentence and perhaps a remedy:
/// `error!(NotFound("there is no run `{run}`"), Remedy::NameSender)`.
macro_rules! error {
    ($kind:ident($($sentence:tt)+) $(, $remedy:expr)? $(,)?) => {
        $crate::error::Error::$kind(format!($($sentence)+))$(.with($remedy))?
    };
}

/// Returns that error unless the condition holds.
macro_rules! ensure {
    ($condition:expr, $($error:tt)+) => {
        if !$condition {
            return Err(error!($($error)+));
        }
    };
}
