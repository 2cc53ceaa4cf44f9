use crate::{Address, xdr};

pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why a request failed. No message holds a secret, a header or a URL's path.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    #[error("{0}")]
    Input(String),
    #[error("no answer from {server}: {cause}")]
    Unreachable { server: String, cause: String },
    #[error("the RPC server refused the request: {message} (code {code})")]
    Rpc { code: i64, message: String },
    /// The server was busy or broken, which says nothing of the call.
    #[error("the RPC server could not simulate the call: {0}")]
    NotSimulated(String),
    /// No node had reached a ledger that the client has already seen.
    #[error("the RPC server is at ledger {ledger}, behind ledger {seen} that was already seen")]
    Behind { ledger: u32, seen: u32 },
    #[error("the RPC server's reply is not understood: {0}")]
    Reply(String),
    #[error("the server is on the network \"{found}\", not \"{expected}\"")]
    WrongNetwork { expected: String, found: String },
    #[error("the account {0} does not exist on this network")]
    NoAccount(Address),
    /// A contract refused the call. The sentence is the contract's own.
    #[error("{sentence} (contract error {code})")]
    Contract { code: u32, sentence: String },
    #[error("the call cannot succeed: {0}")]
    Simulation(String),
    #[error("the call needs more than one transaction may use")]
    TooLarge,
    #[error("the call would cost {fee} stroops, and at most {most} are allowed")]
    TooCostly { fee: i64, most: i64 },
    #[error("only {0} can authorise this")]
    NeedsSignature(Address),
    #[error("a contract asked the signer to also authorise {0}, so nothing was signed")]
    Overreach(String),
    #[error("the network asks for an inclusion fee above the cap of {cap} stroops")]
    FeeAboveCap { cap: u32 },
    /// The transaction reached a ledger, failed there, and cost its fee.
    #[error("the transaction failed: {0}")]
    Failed(String),
    #[error("the network refused the transaction: {0}")]
    Refused(String),
    #[error("the transaction found no place in a ledger in time")]
    TimedOut,
    /// The transaction may still take effect, until its ledger bounds expire.
    #[error("transaction {hash} was sent but not confirmed, and may yet be applied: {cause}")]
    Unconfirmed { hash: String, cause: String },
    /// Given once, to the first client after the interrupted one. See [`Options::notes`](crate::Options::notes).
    #[error(
        "an interrupted command has already done this, in transaction {hash}, so it was not sent \
         again; to do it a second time, repeat the command"
    )]
    AlreadyApplied { hash: String },
}

impl Error {
    /// The code with which a contract refused, if one did.
    pub fn contract_code(&self) -> Option<u32> {
        match self {
            Self::Contract { code, .. } => Some(*code),
            _ => None,
        }
    }

    /// Whether the call itself is at fault, so that other calls may still work.
    pub fn is_about_the_call(&self) -> bool {
        matches!(
            self,
            Self::Contract { .. }
                | Self::Simulation(_)
                | Self::TooLarge
                | Self::TooCostly { .. }
                | Self::NeedsSignature(_)
                | Self::Overreach(_)
                | Self::Failed(_)
        )
    }
}

impl From<xdr::Error> for Error {
    fn from(error: xdr::Error) -> Self {
        Self::Reply(format!("bad XDR ({error})"))
    }
}
