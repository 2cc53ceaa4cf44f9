use payrill_client::Signer;

// The first test vector of SEP-5.
const PHRASE: &str = "illness spike retreat truth genius clock brain pass fit cave bargain toe";
const SECRET: &str = "SBGWSG6BTNCKCOB3DIFBGCVMUPQFYPA2G4O34RMTB343OYPXU5DJDVMN";
const ADDRESS: &str = "GDRXE2BQUC3AZNPVFSCEZ76NJ3WWL25FYFK6RGZGIEKWE4SOOHSUJUJ6";

#[test]
fn a_phrase_and_its_secret_key_give_the_same_account_and_print_as_it() {
    for signer in [Signer::from_phrase(PHRASE, 0), Signer::from_secret(SECRET)] {
        assert_eq!(
            format!("{:?}", signer.unwrap()),
            format!("Signer({ADDRESS})")
        );
    }
}

#[test]
fn mistyped_secrets_are_refused_without_being_quoted() {
    let refusal = |result: payrill_client::Result<Signer>| result.unwrap_err().to_string();
    assert_eq!(
        refusal(Signer::from_secret(&SECRET[1..])),
        "the secret key is not valid"
    );
    assert_eq!(
        refusal(Signer::from_phrase(&PHRASE.replace("toe", "tow"), 0)),
        "the seed phrase is not valid"
    );
    assert!(refusal(Signer::from_phrase(PHRASE, u32::MAX)).contains("no account number"));
}
