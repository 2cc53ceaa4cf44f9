//! The HTTP server, and which part of the sandbox answers each path.

use std::{
    io,
    net::{Ipv4Addr, TcpListener},
    thread::{self, JoinHandle},
};

use axum::{
    Router,
    body::to_bytes,
    extract::{Request, State},
    http::{HeaderValue, Method, StatusCode, header, request::Parts},
    response::{IntoResponse, Response},
    serve::ListenerExt,
};
use tokio::{runtime, sync::oneshot, task};

use crate::{Error, Ledger, core_api, friendbot, rpc};

/// stellar-core's limit. RPC has a lower one of its own.
const MAX_BODY_BYTES: usize = 10 << 20;
const WORKERS: usize = 8;
/// The host and XDR both recurse, and deeply in a debug build.
const WORKER_STACK_BYTES: usize = 64 << 20;

/// A running server. Dropping it closes the port, once the requests being worked on are done.
#[derive(Debug)]
#[must_use = "the server stops when this is dropped"]
pub struct Server {
    url: String,
    running: Option<(oneshot::Sender<()>, JoinHandle<()>)>,
}

#[derive(Clone)]
struct Site {
    ledger: Ledger,
    url: String,
}

impl Server {
    /// Where it listens, such as `http://127.0.0.1:8000`.
    pub fn url(&self) -> &str {
        &self.url
    }

    pub(crate) fn start(ledger: Ledger, port: u16) -> Result<Self, Error> {
        Self::listen(ledger, port).map_err(|source| Error::Listen { port, source })
    }

    fn listen(ledger: Ledger, port: u16) -> io::Result<Self> {
        let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, port))?;
        listener.set_nonblocking(true)?;
        let url = format!("http://{}", listener.local_addr()?);
        let router = Router::new().fallback(handle).with_state(Site {
            ledger,
            url: url.clone(),
        });

        let runtime = runtime::Builder::new_current_thread()
            .enable_all()
            .max_blocking_threads(WORKERS)
            .thread_stack_size(WORKER_STACK_BYTES)
            .build()?;
        let listener = {
            let _context = runtime.enter();
            // Without it a reply is merely slower, so a failure is ignored.
            tokio::net::TcpListener::from_std(listener)?
                .tap_io(|stream| drop(stream.set_nodelay(true)))
        };
        runtime.spawn(axum::serve(listener, router).into_future());
        let (stop, stopped) = oneshot::channel();
        let thread = thread::Builder::new()
            .name("sandbox".into())
            .spawn(move || {
                let _ = runtime.block_on(stopped);
            })?;
        Ok(Self {
            url,
            running: Some((stop, thread)),
        })
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        if let Some((stop, thread)) = self.running.take() {
            drop(stop);
            let _ = thread.join();
        }
    }
}

async fn handle(State(site): State<Site>, request: Request) -> Response {
    let (head, body) = request.into_parts();
    let mut response = match to_bytes(body, MAX_BODY_BYTES).await {
        Ok(body) => task::spawn_blocking(move || route(&site, &head, &body))
            .await
            .unwrap_or_else(|_| StatusCode::INTERNAL_SERVER_ERROR.into_response()),
        Err(_) => rpc::too_large(),
    };
    // As with Stellar RPC, a page in a browser may call it.
    for name in [
        header::ACCESS_CONTROL_ALLOW_ORIGIN,
        header::ACCESS_CONTROL_ALLOW_HEADERS,
    ] {
        response
            .headers_mut()
            .insert(name, HeaderValue::from_static("*"));
    }
    response
}

fn route(site: &Site, head: &Parts, body: &[u8]) -> Response {
    let ledger = &site.ledger;
    let query = head.uri.query().unwrap_or_default();
    match (&head.method, head.uri.path()) {
        (&Method::OPTIONS, _) => StatusCode::NO_CONTENT.into_response(),
        (&Method::POST, "/" | "/rpc") => rpc::answer(ledger, &site.url, body),
        (_, "/" | "/rpc") => {
            let hint = "This is a Payrill sandbox. POST Stellar RPC requests here.\n";
            (
                StatusCode::METHOD_NOT_ALLOWED,
                [(header::ALLOW, "POST")],
                hint,
            )
                .into_response()
        }
        (&Method::GET | &Method::POST, "/friendbot") => friendbot::answer(ledger, query, body),
        (_, path) => core_api::answer(ledger, path, query, body),
    }
}
