//! A loopback RPC server in front of the ledger, which can alter or lose its replies.

use std::{
    net::TcpListener,
    sync::{Arc, Mutex},
};

use axum::{Router, http::StatusCode, routing::post};
use serde_json::Value;
use tokio::runtime::Runtime;

pub struct Relay {
    pub url: String,
    _runtime: Runtime,
}

impl Relay {
    /// `tamper` gets each method's name and a way to pass the request on. With no reply from it,
    /// the client gets HTTP 503.
    pub fn start(
        upstream: &str,
        tamper: impl FnMut(&str, &dyn Fn() -> Value) -> Option<Value> + Send + 'static,
    ) -> Self {
        let (upstream, tamper) = (upstream.to_owned(), Arc::new(Mutex::new(tamper)));
        let relay = move |body: String| async move {
            let request: Value = body.parse().unwrap();
            let method = request["method"].as_str().unwrap();
            let reply = tamper.lock().unwrap()(method, &|| forward(&upstream, &body));
            reply
                .map(|reply| reply.to_string())
                .ok_or(StatusCode::SERVICE_UNAVAILABLE)
        };
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        listener.set_nonblocking(true).unwrap();
        let url = format!("http://{}", listener.local_addr().unwrap());
        let runtime = Runtime::new().unwrap();
        runtime.spawn(async {
            let listener = tokio::net::TcpListener::from_std(listener).unwrap();
            axum::serve(listener, Router::new().route("/", post(relay))).await
        });
        Self {
            url,
            _runtime: runtime,
        }
    }
}

fn forward(url: &str, body: &str) -> Value {
    let agent: ureq::Agent = ureq::Agent::config_builder().proxy(None).build().into();
    agent
        .post(url)
        .send(body)
        .unwrap()
        .body_mut()
        .read_to_string()
        .unwrap()
        .parse()
        .unwrap()
}
