//! Values that JSON holds as text.

pub mod base64 {
    use payrill_client::xdr::{Limits, ReadXdr, WriteXdr};
    use serde::{Deserialize, Deserializer, Serializer, de, ser};

    /// Deeper than any of Payrill's calls, and shallow enough for the stack.
    const MAX_DEPTH: u32 = 100;
    /// Four times what a transaction holds today.
    const MAX_BYTES: usize = 512 * 1024;

    pub fn decode<T: ReadXdr>(text: &str) -> Result<T, payrill_client::xdr::Error> {
        let (depth, len) = (MAX_DEPTH, MAX_BYTES.min(text.len()));
        T::from_xdr_base64(text, Limits { depth, len })
    }

    pub fn serialize<S: Serializer>(value: &impl WriteXdr, to: S) -> Result<S::Ok, S::Error> {
        let text = value.to_xdr_base64(Limits::none());
        to.serialize_str(&text.map_err(ser::Error::custom)?)
    }

    pub fn deserialize<'de, D: Deserializer<'de>, T: ReadXdr>(from: D) -> Result<T, D::Error> {
        let value = decode(&String::deserialize(from)?);
        value.map_err(|cause| de::Error::custom(format!("bad XDR ({cause})")))
    }
}

pub mod decimal {
    use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

    pub fn serialize<S: Serializer>(number: &Option<i64>, to: S) -> Result<S::Ok, S::Error> {
        number.map(|number| number.to_string()).serialize(to)
    }

    pub fn deserialize<'de, D: Deserializer<'de>>(from: D) -> Result<Option<i64>, D::Error> {
        let number = String::deserialize(from)?.parse();
        number.map(Some).map_err(de::Error::custom)
    }
}
