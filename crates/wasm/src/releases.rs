//! The code of earlier releases, by its hash. Deployed contracts keep running it for good.

/// A line for each contract of each release, oldest first. The deploy script reads it too.
const TABLE: &str = include_str!("../releases.txt");

/// One contract's code in one release.
#[derive(Clone, Copy, Debug, Eq, PartialEq)]
pub struct Released {
    pub version: &'static str,
    /// As in a deployment file, such as `streaming`.
    pub contract: &'static str,
    /// The SHA-256 of its WASM.
    pub hash: [u8; 32],
}

/// Every contract of every earlier release, oldest first.
pub fn all() -> impl DoubleEndedIterator<Item = Released> {
    TABLE.lines().filter_map(parse)
}

/// The earlier release in which `contract` had this code.
pub fn version_of(contract: &str, hash: &[u8; 32]) -> Option<&'static str> {
    let found = all().find(|code| code.contract == contract && code.hash == *hash);
    found.map(|code| code.version)
}

fn parse(line: &'static str) -> Option<Released> {
    let mut words = line.split(' ');
    let (version, contract, digits) = (words.next()?, words.next()?, words.next()?);
    let mut hash = [0; 32];
    for (place, byte) in hash.iter_mut().enumerate() {
        *byte = u8::from_str_radix(digits.get(2 * place..2 * place + 2)?, 16).ok()?;
    }
    Some(Released {
        version,
        contract,
        hash,
    })
}
