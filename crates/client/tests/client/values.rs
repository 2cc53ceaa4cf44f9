use std::collections::BTreeMap;

use payrill_client::streaming::{Outcome, Quote, Status};
use payrill_client::xdr::{ScVal, Validate};
use payrill_client::{FromVal, ToVal, symbol};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 64,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn values_come_back_as_they_went(
        value in any::<(i128, Option<u64>, Vec<[u8; 4]>, BTreeMap<String, (bool, u128)>)>()
    ) {
        let encoded = value.to_val();
        prop_assert!(encoded.validate().is_ok());
        prop_assert_eq!(FromVal::from_val(&encoded).ok(), Some(value));
    }
}

#[test]
fn enums_are_laid_out_as_the_sdk_does() {
    assert_eq!(Status::Paused.to_val(), vec![symbol("Paused")].to_val());
    assert_eq!(Outcome::Ended.to_val(), ScVal::U32(4));
}

#[test]
fn a_value_of_another_shape_is_an_error() {
    assert!(Status::from_val(&vec![symbol("Unheard")].to_val()).is_err());
    assert!(Outcome::from_val(&ScVal::U32(99)).is_err());
    assert!(<[u8; 32]>::from_val(&[0_u8; 31].to_val()).is_err());
    let partial = BTreeMap::from([(symbol("deposit"), 1_i128)]).to_val();
    assert!(
        Quote::from_val(&partial)
            .unwrap_err()
            .to_string()
            .contains("`token_fee`")
    );
}
