use payrill_verifier as _;
