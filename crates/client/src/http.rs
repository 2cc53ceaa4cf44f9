//! JSON-RPC over HTTP, repeated through time-outs, rate limits and outages.

use std::io::ErrorKind;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread::sleep;
use std::time::{Duration, Instant};

use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};
use ureq::http::{HeaderName, HeaderValue};
use ureq::tls::TlsConfig;
use url::{Host, Url};

use crate::{Address, Error, Options, Result};

const MAX_REPLY_BYTES: u64 = 64 << 20;
/// A server that has never answered is more likely a wrong URL than an outage.
const TRIES_AT_FIRST_CONTACT: u32 = 3;
const TRIES_AFTER_A_SERVER_ERROR: u32 = 5;
/// JSON-RPC's internal error, and stellar-rpc's two for a request that overran.
const SERVER_ERRORS: [i64; 3] = [-32603, -32001, -32003];

/// Pauses that double up to a ceiling.
pub(crate) struct Backoff {
    next: Duration,
    longest: Duration,
}

impl Backoff {
    pub(crate) fn millis(first: u64, longest: u64) -> Self {
        Self {
            next: Duration::from_millis(first),
            longest: Duration::from_millis(longest),
        }
    }

    pub(crate) fn wait(&mut self) {
        sleep(self.next);
        self.next = (self.next * 2).min(self.longest);
    }
}

/// Why one exchange failed.
pub(crate) enum Fault {
    RateLimited(Duration),
    /// The server has no room for the request now.
    Busy(Error),
    /// The server may or may not have acted on the request.
    Lost(String),
    Server(Error),
    Final(Error),
}

#[derive(Deserialize)]
struct Reply<T> {
    result: Option<T>,
    error: Option<ReplyError>,
}

#[derive(Deserialize)]
struct ReplyError {
    code: i64,
    message: String,
}

pub(crate) struct Http {
    agent: ureq::Agent,
    url: Url,
    options: Options,
    has_answered: AtomicBool,
}

impl Http {
    pub(crate) fn new(url: &str, options: &Options) -> Result<Self> {
        let url = Url::parse(url)
            .ok()
            .filter(|url| matches!(url.scheme(), "http" | "https"))
            .ok_or(Error::Input(
                "the RPC URL is not an http or https URL".into(),
            ))?;
        for (name, value) in &options.headers {
            if HeaderName::try_from(name).is_err() || HeaderValue::try_from(value).is_err() {
                return Err(Error::Input("an RPC header is not valid in HTTP".into()));
            }
        }
        Ok(Self {
            agent: agent(&url, options.timeout),
            url,
            options: options.clone(),
            has_answered: AtomicBool::new(false),
        })
    }

    pub(crate) fn call<T: DeserializeOwned>(&self, method: &str, params: Value) -> Result<T> {
        self.call_noting_loss(method, params, &mut false)
    }

    /// Sets `lost` if the server may have acted on a try whose reply never came.
    pub(crate) fn call_noting_loss<T: DeserializeOwned>(
        &self,
        method: &str,
        params: Value,
        lost: &mut bool,
    ) -> Result<T> {
        self.call_vetting(method, params, lost, Ok)
    }

    /// For a method whose result can itself report a fault, which `vet` finds.
    pub(crate) fn call_vetting<T: DeserializeOwned>(
        &self,
        method: &str,
        params: Value,
        lost: &mut bool,
        vet: fn(T) -> Result<T, Fault>,
    ) -> Result<T> {
        let mut request = json!({ "jsonrpc": "2.0", "id": 1, "method": method });
        if !params.is_null() {
            request["params"] = params;
        }
        let request = request.to_string();
        let started = Instant::now();
        let mut backoff = Backoff::millis(100, 10_000);
        let mut tries = 0;
        loop {
            tries += 1;
            let fault = match self.exchange(&request).and_then(vet) {
                Ok(result) => return Ok(result),
                Err(fault) => fault,
            };
            *lost |= matches!(fault, Fault::Lost(_) | Fault::Server(_));
            let (error, most_tries, pause) = self.weigh(fault);
            if tries >= most_tries || started.elapsed() + pause >= self.options.patience {
                return Err(error);
            }
            (self.options.on_retry)(&format!("{error}; trying again"));
            sleep(pause);
            backoff.wait();
        }
    }

    /// A fault's error, how many tries it deserves, and the pause the server asked for.
    fn weigh(&self, fault: Fault) -> (Error, u32, Duration) {
        match fault {
            Fault::RateLimited(pause) => (self.unreachable("rate limited"), u32::MAX, pause),
            Fault::Lost(cause) if self.has_answered.load(Ordering::Relaxed) => {
                (self.unreachable(cause), u32::MAX, Duration::ZERO)
            }
            Fault::Lost(cause) => (
                self.unreachable(cause),
                TRIES_AT_FIRST_CONTACT,
                Duration::ZERO,
            ),
            Fault::Busy(error) => (error, u32::MAX, Duration::ZERO),
            Fault::Server(error) => (error, TRIES_AFTER_A_SERVER_ERROR, Duration::ZERO),
            Fault::Final(error) => (error, 1, Duration::ZERO),
        }
    }

    fn exchange<T: DeserializeOwned>(&self, request: &str) -> Result<T, Fault> {
        let reply = match serde_json::from_slice::<Reply<T>>(&self.post(request)?) {
            Ok(reply) => reply,
            Err(error) if error.is_data() => {
                return Err(Fault::Server(Error::Reply(error.to_string())));
            }
            Err(_) => return Err(Fault::Lost("the reply is not JSON".into())),
        };
        self.has_answered.store(true, Ordering::Relaxed);
        match (reply.result, reply.error) {
            (_, Some(ReplyError { code, message })) => Err(match code {
                429 | -32005 => Fault::RateLimited(Duration::ZERO),
                _ if SERVER_ERRORS.contains(&code) => Fault::Server(Error::Rpc { code, message }),
                _ => Fault::Final(Error::Rpc { code, message }),
            }),
            (Some(result), None) => Ok(result),
            (None, None) => Err(Fault::Server(Error::Reply("it holds no result".into()))),
        }
    }

    fn post(&self, body: &str) -> Result<Vec<u8>, Fault> {
        let mut request = self
            .agent
            .post(self.url.as_str())
            .content_type("application/json");
        for (name, value) in &self.options.headers {
            request = request.header(name, value);
        }
        let mut response = request
            .send(body)
            .map_err(|error| Fault::Lost(cause(&error)))?;
        let status = response.status();
        match status.as_u16() {
            200..=299 => {}
            429 => {
                let header = response.headers().get("retry-after");
                let seconds = header.and_then(|value| value.to_str().ok()?.parse::<u32>().ok());
                return Err(Fault::RateLimited(Duration::from_secs(
                    seconds.unwrap_or(0).into(),
                )));
            }
            408 | 500..=599 => return Err(Fault::Lost(format!("HTTP {status}"))),
            _ => return Err(Fault::Final(self.unreachable(format!("HTTP {status}")))),
        }
        let body = response.body_mut().with_config().limit(MAX_REPLY_BYTES);
        body.read_to_vec().map_err(|error| match error {
            ureq::Error::BodyExceedsLimit(_) => Fault::Final(Error::Reply("it is too long".into())),
            other => Fault::Lost(cause(&other)),
        })
    }

    /// The friendbot is another server, so it gets none of the RPC server's headers.
    pub(crate) fn ask_friendbot(&self, friendbot: &str, account: &Address) -> Result<()> {
        let mut url = Url::parse(friendbot)
            .map_err(|_| Error::Reply("the friendbot's URL is not valid".into()))?;
        url.query_pairs_mut()
            .append_pair("addr", &account.to_string());
        let cause = match agent(&url, self.options.timeout).get(url.as_str()).call() {
            Ok(response) if response.status().is_success() => return Ok(()),
            Ok(response) => format!("HTTP {}", response.status()),
            Err(error) => cause(&error),
        };
        let server = url.origin().ascii_serialization();
        Err(Error::Unreachable { server, cause })
    }

    /// Names the server by its origin alone: providers put API keys in the path.
    fn unreachable(&self, cause: impl Into<String>) -> Error {
        Error::Unreachable {
            server: self.url.origin().ascii_serialization(),
            cause: cause.into(),
        }
    }
}

fn agent(url: &Url, timeout: Duration) -> ureq::Agent {
    // ring has no post-quantum key exchange, but it builds wherever Rust and a C compiler do.
    #[allow(deprecated)]
    let ring = Arc::new(rustls::crypto::ring::default_provider());
    let is_loopback = match url.host() {
        Some(Host::Ipv4(ip)) => ip.is_loopback(),
        Some(Host::Ipv6(ip)) => ip.is_loopback(),
        _ => url.host_str() == Some("localhost"),
    };
    ureq::Agent::config_builder()
        .tls_config(
            TlsConfig::builder()
                .unversioned_rustls_crypto_provider(ring)
                .build(),
        )
        .proxy(ureq::Proxy::try_from_env().filter(|_| !is_loopback))
        .user_agent(concat!("payrill/", env!("CARGO_PKG_VERSION")))
        .timeout_global(Some(timeout))
        .http_status_as_error(false)
        .max_redirects(0)
        .build()
        .new_agent()
}

fn cause(error: &ureq::Error) -> String {
    match error {
        ureq::Error::Timeout(_) => "timed out".into(),
        ureq::Error::Io(io) if io.kind() == ErrorKind::UnexpectedEof => "connection closed".into(),
        ureq::Error::Io(io) => io.to_string(),
        ureq::Error::BadUri(_) => "the URL is not valid".into(),
        other => other.to_string(),
    }
}
