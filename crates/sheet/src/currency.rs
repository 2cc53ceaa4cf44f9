//! Currency signs and codes.

/// Closed lists, so that `5 MIO` or `500 TBD` is refused instead of read as 5 or 500.
const TOKENS: &str = "USDC EURC XLM USDT PYUSD USDGLO USDY YUSDC YXLM AQUA BLND SHX BTC ETH DAI";
const CODES: &str = "AED ARS AUD BDT BGN BOB BRL CAD CHF CLP CNY \
    COP CRC CZK DKK DOP EGP ETB EUR GBP GHS GTQ HKD HUF IDR ILS INR ISK JPY KES KRW KZT LKR MAD \
    MXN MYR NGN NOK NPR NZD PEN PHP PKR PLN QAR RON RSD RUB RWF SAR SEK SGD THB TRY TWD TZS UAH \
    UGX USD UYU VND XAF XOF ZAR ZMW";

/// Each sign, and the currencies that it can stand for.
const SIGNS: [(&str, &str); 33] = [
    ("$", "USD PYUSD ARS AUD CAD CLP COP HKD MXN NZD SGD TWD UYU"),
    ("US$", "USD PYUSD"),
    ("A$", "AUD"),
    ("AU$", "AUD"),
    ("C$", "CAD"),
    ("CA$", "CAD"),
    ("HK$", "HKD"),
    ("MX$", "MXN"),
    ("NZ$", "NZD"),
    ("R$", "BRL"),
    ("S$", "SGD"),
    ("€", "EUR"),
    ("£", "GBP EGP"),
    ("¥", "JPY CNY"),
    ("￥", "JPY CNY"),
    ("₹", "INR"),
    ("₦", "NGN"),
    ("₱", "PHP"),
    ("₩", "KRW"),
    ("₪", "ILS"),
    ("₺", "TRY"),
    ("₽", "RUB"),
    ("₴", "UAH"),
    ("₫", "VND"),
    ("₵", "GHS"),
    ("฿", "THB"),
    ("zł", "PLN"),
    ("Kč", "CZK"),
    ("kr", "DKK ISK NOK SEK"),
    ("Fr", "CHF"),
    ("KSh", "KES"),
    ("Rp", "IDR"),
    ("Rs", "INR LKR NPR PKR"),
];

/// Signs and codes whose users set a comma between thousands, and those whose users set a point.
const COMMA_GROUPED: &str = "$ US$ A$ AU$ C$ CA$ HK$ MX$ NZ$ S$ £ € ¥ ￥ ₹ ₦ ₱ ₩ KSh Rs USD GBP";
const POINT_GROUPED: &str = "€ R$ Rp ₫ ₺ EUR BRL";

/// The usual spelling of a sign or a code.
pub fn recognise(text: &str) -> Option<&'static str> {
    let text = text.strip_suffix('.').unwrap_or(text);
    let signs = SIGNS.iter().map(|(sign, _)| *sign);
    (signs.chain(TOKENS.split(' ')).chain(CODES.split(' ')))
        .find(|known| known.eq_ignore_ascii_case(text))
}

/// The sign for a name such as "Euros".
pub fn in_words(text: &str) -> Option<&'static str> {
    match text.to_lowercase().trim_end_matches('s') {
        "dollar" | "us dollar" => Some("$"),
        "euro" => Some("€"),
        "pound" => Some("£"),
        _ => None,
    }
}

pub fn is_token(name: &str) -> bool {
    TOKENS.split(' ').any(|token| token == name)
}

/// Whether the name is that of money in general, which many tokens can stand for.
pub fn is_money(name: &str) -> bool {
    recognise(name).is_some_and(|name| !is_token(name))
}

/// Whether this currency, written before or after a number, is customarily grouped with this
/// character. Nobody writes such money with three decimals, so `$4,500` is no 4.5.
pub fn groups_with(name: &str, comes_first: bool, character: char) -> bool {
    let listed = |list: &str| list.split(' ').any(|listed| listed == name);
    match character {
        ',' => listed(COMMA_GROUPED) && (comes_first || !is_sign(name)),
        _ => listed(POINT_GROUPED),
    }
}

/// As `recognise`, with or without brackets around the currency.
pub fn in_brackets(text: &str) -> Option<&'static str> {
    recognise(text.trim_matches(['(', ')', '[', ']']))
}

/// Whether two names can mean the same money: `$`, `USD` and `USDC` can, `USDC` and `USDT` cannot.
pub fn can_agree(one: &str, other: &str) -> bool {
    let tracks = |token: &str, fiat: &str| {
        token == fiat || (fiat.len() == 3 && token.starts_with(fiat) && recognise(fiat).is_some())
    };
    one == other
        || meanings(one)
            .any(|one| meanings(other).any(|other| tracks(one, other) || tracks(other, one)))
}

pub fn is_sign(name: &str) -> bool {
    SIGNS.iter().any(|(sign, _)| *sign == name)
}

fn meanings(name: &str) -> impl Iterator<Item = &str> {
    let codes = SIGNS
        .iter()
        .find(|(sign, _)| *sign == name)
        .map(|(_, codes)| *codes);
    codes.unwrap_or(name).split(' ')
}
