//! One exchange over HTTP.

use std::io::ErrorKind;
use std::sync::Arc;
use std::time::Duration;

use ureq::http::{HeaderName, HeaderValue};
use ureq::tls::TlsConfig;
use url::{Host, Url};

use crate::options::Options;
use crate::{Address, Error, Result};

const MAX_REPLY_BYTES: u64 = 64 << 20;

/// Why one exchange failed.
pub(crate) enum Fault {
    RateLimited(Duration),
    /// The server has no room for the request now.
    Busy(Error),
    /// The node answered as of this ledger, and the client has seen a later one.
    Behind(u32),
    /// The server may or may not have acted on the request.
    Lost(String),
    Server(Error),
    Final(Error),
}

pub(crate) struct Http {
    agent: ureq::Agent,
    url: Url,
    headers: Vec<(String, String)>,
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
            agent: agent(&url),
            url,
            headers: options.headers.clone(),
        })
    }

    /// A balancer may tie a connection to one node. `hang_up` lets the next request reach another.
    pub(crate) fn post(
        &self,
        body: &str,
        timeout: Duration,
        hang_up: bool,
    ) -> Result<Vec<u8>, Fault> {
        let request = self.agent.post(self.url.as_str()).config();
        let mut request = request
            .timeout_global(Some(timeout))
            .build()
            .content_type("application/json");
        for (name, value) in &self.headers {
            request = request.header(name, value);
        }
        if hang_up {
            request = request.header("Connection", "close");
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

    /// Names the server by its origin alone: providers put API keys in the path.
    pub(crate) fn unreachable(&self, cause: impl Into<String>) -> Error {
        Error::Unreachable {
            server: self.url.origin().ascii_serialization(),
            cause: cause.into(),
        }
    }
}

/// The friendbot is another server, so it gets none of the RPC server's headers.
pub(crate) fn ask_friendbot(friendbot: &str, account: &Address, timeout: Duration) -> Result<()> {
    let mut url = Url::parse(friendbot)
        .map_err(|_| Error::Reply("the friendbot's URL is not valid".into()))?;
    url.query_pairs_mut()
        .append_pair("addr", &account.to_string());
    let request = agent(&url).get(url.as_str()).config();
    let cause = match request.timeout_global(Some(timeout)).build().call() {
        Ok(response) if response.status().is_success() => return Ok(()),
        Ok(response) => format!("HTTP {}", response.status()),
        Err(error) => cause(&error),
    };
    let server = url.origin().ascii_serialization();
    Err(Error::Unreachable { server, cause })
}

fn agent(url: &Url) -> ureq::Agent {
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
