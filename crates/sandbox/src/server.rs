//! The HTTP server, and which part of the sandbox answers each path.

use std::{
    fmt,
    fs::File,
    io,
    net::{Ipv4Addr, TcpListener},
    sync::Arc,
    thread::{self, JoinHandle},
    time::Duration,
};

use axum::{
    Router,
    body::to_bytes,
    extract::{Request, State},
    http::{HeaderValue, Method, StatusCode, header, request::Parts},
    response::{IntoResponse, Response},
    serve::ListenerExt,
};
use tokio::{runtime, sync::oneshot, task, time};

use crate::{Clock, Error, Ledger, core_api, friendbot, queue::Queue, rpc, site::Site};

/// stellar-core's limit. RPC has a lower one of its own.
const MAX_BODY_BYTES: usize = 10 << 20;
const WORKERS: usize = 8;
/// The host and XDR both recurse, and deeply in a debug build.
const WORKER_STACK_BYTES: usize = 64 << 20;
const SHORTEST_BLOCK: Duration = Duration::from_millis(1);
const LONGEST_BLOCK: Duration = Duration::from_secs(24 * 60 * 60);

/// A running server. Dropping it closes the port, once the requests being worked on are done.
#[must_use = "the server stops when this is dropped"]
pub struct Server {
    site: Arc<Site>,
    running: Option<(oneshot::Sender<()>, JoinHandle<()>)>,
    /// Held while this server runs the ledger's time.
    _clock: Option<File>,
}

impl Ledger {
    /// Serves the ledger on a loopback port, from a background thread. Port 0 picks a free one.
    ///
    /// Time stands still, and each transaction closes a ledger of its own.
    pub fn serve(&self, port: u16) -> Result<Server, Error> {
        Server::start(self, port, None)
    }

    /// As [`Ledger::serve`], but as on the network time runs, and transactions wait for a ledger
    /// that closes every `block_time`, which is kept between a millisecond and a day.
    pub fn serve_running(&self, port: u16, block_time: Duration) -> Result<Server, Error> {
        let block_time = block_time.clamp(SHORTEST_BLOCK, LONGEST_BLOCK);
        Server::start(self, port, Some(block_time))
    }
}

impl Server {
    /// Where it listens, such as `http://127.0.0.1:8000`.
    pub fn url(&self) -> &str {
        &self.site.url
    }

    /// Closes a ledger now with the waiting transactions, if time runs. Returns the newest.
    pub fn close_ledger(&self) -> Result<Clock, Error> {
        let Site { ledger, queue, .. } = &*self.site;
        let Some(queue) = queue else {
            return ledger.clock();
        };
        thread::scope(|scope| {
            let worker = thread::Builder::new().stack_size(WORKER_STACK_BYTES);
            let worker = worker.spawn_scoped(scope, || queue.close(ledger));
            let closed = worker.ok().and_then(|worker| worker.join().ok());
            closed.ok_or(Error::Internal("the ledger could not be closed".into()))?
        })
    }

    fn start(ledger: &Ledger, port: u16, block_time: Option<Duration>) -> Result<Self, Error> {
        let clock = block_time.map(|_| ledger.store.claim_clock()).transpose()?;
        let mut server = Self::listen(ledger.clone(), port, block_time)
            .map_err(|source| Error::Listen { port, source })?;
        server._clock = clock;
        Ok(server)
    }

    fn listen(ledger: Ledger, port: u16, block_time: Option<Duration>) -> io::Result<Self> {
        let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, port))?;
        listener.set_nonblocking(true)?;
        let url = format!("http://{}", listener.local_addr()?);
        let queue = block_time.map(|_| Queue::new());
        let site = Arc::new(Site { ledger, url, queue });
        let router = Router::new().fallback(handle).with_state(site.clone());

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
        if let Some(block_time) = block_time {
            runtime.spawn(close_ledgers(site.clone(), block_time));
        }
        let (stop, stopped) = oneshot::channel();
        let thread = thread::Builder::new()
            .name("sandbox".into())
            .spawn(move || {
                let _ = runtime.block_on(stopped);
            })?;
        Ok(Self {
            site,
            running: Some((stop, thread)),
            _clock: None,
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

impl fmt::Debug for Server {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "Server({})", self.url())
    }
}

async fn close_ledgers(site: Arc<Site>, block_time: Duration) {
    let mut ticks = time::interval_at(time::Instant::now() + block_time, block_time);
    ticks.set_missed_tick_behavior(time::MissedTickBehavior::Delay);
    loop {
        ticks.tick().await;
        let site = site.clone();
        // getHealth reports a failure, and the next tick tries again.
        let _ = task::spawn_blocking(move || Some(site.queue.as_ref()?.close(&site.ledger))).await;
    }
}

async fn handle(State(site): State<Arc<Site>>, request: Request) -> Response {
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
        (&Method::POST, "/" | "/rpc" | "/soroban/rpc") => rpc::answer(site, body),
        (_, "/" | "/rpc" | "/soroban/rpc") => {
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
