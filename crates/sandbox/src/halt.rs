//! How a transaction or an operation stops early.

use stellar_xdr::{
    ContractEvent, ContractEventBody, ContractEventType, ContractEventV0, DiagnosticEvent,
    ExtensionPoint, ScError, ScErrorCode, ScString, ScSymbol, ScVal,
};

use crate::Error;

pub enum Halt<Code> {
    /// One of the network's rules was broken. The reason says more than the code, where it can.
    Rule(Code, Option<Reason>),
    /// The sandbox failed, and nothing is known about the transaction.
    Fault(Error),
}

pub struct Reason {
    error: ScError,
    text: String,
}

impl<Code> From<Error> for Halt<Code> {
    fn from(error: Error) -> Self {
        Self::Fault(error)
    }
}

impl<Code> Halt<Code> {
    pub fn rule(code: Code) -> Self {
        Self::Rule(code, None)
    }

    pub fn because(code: Code, text: impl Into<String>) -> Self {
        let error = ScError::Value(ScErrorCode::InvalidInput);
        Self::Rule(
            code,
            Some(Reason {
                error,
                text: text.into(),
            }),
        )
    }

    pub fn map<Other>(self, convert: impl FnOnce(Code) -> Other) -> Halt<Other> {
        match self {
            Self::Rule(code, reason) => Halt::Rule(convert(code), reason),
            Self::Fault(error) => Halt::Fault(error),
        }
    }

    /// The result code, with its reason added to `diagnostics`.
    pub fn report(self, diagnostics: &mut Vec<DiagnosticEvent>) -> Result<Code, Error> {
        match self {
            Self::Rule(code, reason) => {
                diagnostics.extend(reason.map(Reason::into_event).transpose()?);
                Ok(code)
            }
            Self::Fault(error) => Err(error),
        }
    }
}

pub fn ensure<Code>(holds: bool, code: Code) -> Result<(), Halt<Code>> {
    if holds { Ok(()) } else { Err(Halt::rule(code)) }
}

pub fn require<Code>(holds: bool, code: Code, rule: &str) -> Result<(), Halt<Code>> {
    if holds {
        Ok(())
    } else {
        Err(Halt::because(code, rule))
    }
}

pub fn at_most<Code, N>(what: &str, used: N, limit: N, code: Code) -> Result<(), Halt<Code>>
where
    N: PartialOrd + std::fmt::Display,
{
    if used <= limit {
        return Ok(());
    }
    let error = ScError::Budget(ScErrorCode::ExceededLimit);
    let text = format!("{what}: {used}, over the limit of {limit}");
    Err(Halt::Rule(code, Some(Reason { error, text })))
}

impl Reason {
    /// The shape that stellar-core gives its own diagnostics.
    fn into_event(self) -> Result<DiagnosticEvent, Error> {
        let topics = [
            ScVal::Symbol(ScSymbol("error".try_into()?)),
            ScVal::Error(self.error),
        ];
        Ok(DiagnosticEvent {
            in_successful_contract_call: false,
            event: ContractEvent {
                ext: ExtensionPoint::V0,
                contract_id: None,
                type_: ContractEventType::Diagnostic,
                body: ContractEventBody::V0(ContractEventV0 {
                    topics: topics.try_into()?,
                    data: ScVal::String(ScString(self.text.try_into()?)),
                }),
            },
        })
    }
}
