use soroban_env_host::fees::DATA_SIZE_1KB_INCREMENT;
use stellar_xdr::{
    ContractEvent, DiagnosticEvent, ExtensionPoint, ScVal, SorobanTransactionData,
    SorobanTransactionMetaExt, SorobanTransactionMetaExtV1, SorobanTransactionMetaV2,
    TransactionV1Envelope,
};

use super::{Engine, resources};
use crate::{
    Error,
    halt::{Halt, at_most},
};

/// What a transaction produced, and how its resource fee was spent.
#[derive(Default)]
pub struct Receipt {
    pub diagnostics: Vec<DiagnosticEvent>,
    pub events: Vec<ContractEvent>,
    pub(super) return_value: Option<ScVal>,
    non_refundable: i64,
    /// What was paid for rent and events. Whatever they do not use goes back.
    allowance: i64,
    rent: i64,
    spent: i64,
}

impl Receipt {
    pub fn open(
        engine: &Engine,
        envelope: &TransactionV1Envelope,
        data: &SorobanTransactionData,
    ) -> Result<Self, Error> {
        let non_refundable =
            resources::non_refundable_fee(engine, &resources::declared(envelope, data)?);
        Ok(Self {
            non_refundable,
            allowance: data.resource_fee - non_refundable,
            ..Self::default()
        })
    }

    /// An operation's last step, so that one that fails gets its whole allowance back.
    pub(super) fn charge<Code>(
        &mut self,
        engine: &Engine,
        rent: i64,
        event_bytes: u32,
        short: Code,
    ) -> Result<(), Halt<Code>> {
        let rate = engine.config.fee_configuration.fee_per_contract_event_1kb;
        let events =
            (i64::from(event_bytes) * rate + DATA_SIZE_1KB_INCREMENT - 1) / DATA_SIZE_1KB_INCREMENT;
        let spent = rent.saturating_add(events);
        at_most(
            "refundable fee for rent and events",
            spent,
            self.allowance,
            short,
        )?;
        (self.rent, self.spent) = (rent, spent);
        Ok(())
    }

    pub fn refund(&self) -> i64 {
        self.allowance - self.spent
    }

    pub fn meta(&self) -> SorobanTransactionMetaV2 {
        SorobanTransactionMetaV2 {
            ext: SorobanTransactionMetaExt::V1(SorobanTransactionMetaExtV1 {
                ext: ExtensionPoint::V0,
                total_non_refundable_resource_fee_charged: self.non_refundable,
                total_refundable_resource_fee_charged: self.spent,
                rent_fee_charged: self.rent,
            }),
            return_value: self.return_value.clone(),
        }
    }
}
