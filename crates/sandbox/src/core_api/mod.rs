//! The endpoints of stellar-core that a verifier reads, with core's own error bodies.

mod entries;
mod info;

use axum::{
    http::{StatusCode, header::CONTENT_TYPE},
    response::{IntoResponse, Response},
};

use crate::{Error, Ledger, reply};

const UNKNOWN_PATH: &str = "<b>Welcome to stellar-core!</b><p>This is Payrill's stand-in for it. \
    It serves /getledgerentry, /getledgerentryraw, /info and /sorobaninfo.</p>";

/// The body of an error reply.
struct Refusal(String);

impl Refusal {
    fn exception(what: impl std::fmt::Display) -> Self {
        Self(format!("exception: {what}"))
    }
}

impl From<Error> for Refusal {
    fn from(error: Error) -> Self {
        Self::exception(error)
    }
}

pub fn answer(ledger: &Ledger, path: &str, query: &str, body: &[u8]) -> Response {
    let answer = match path {
        "/getledgerentry" => entries::with_states(ledger, body),
        "/getledgerentryraw" => entries::raw(ledger, body),
        "/info" => info::node(ledger),
        "/sorobaninfo" => info::soroban(query),
        _ => Err(Refusal(UNKNOWN_PATH.into())),
    };
    match answer {
        Ok(body) => reply::json(StatusCode::OK, &body),
        Err(Refusal(body)) => {
            (StatusCode::NOT_FOUND, [(CONTENT_TYPE, "text/html")], body).into_response()
        }
    }
}
