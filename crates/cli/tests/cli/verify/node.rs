//! A core in front of a home's ledger, which edits what it passes on and has no RPC.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::{TcpListener, TcpStream};
use std::thread;

use payrill_client::xdr::{
    ContractDataEntry, LedgerEntry, LedgerEntryData, Limits, ReadXdr, WriteXdr,
};
use payrill_sandbox::Server;
use serde_json::{Value, json};

use crate::fixture::Home;

pub struct Node {
    pub url: String,
    _ledger: Server,
}

impl Node {
    pub fn honest(home: &Home) -> Self {
        Self::editing_replies(home, |_| {})
    }

    /// `edit` gets each piece of contract data, and returns whether to admit that it exists.
    pub fn editing_data(
        home: &Home,
        edit: impl Fn(&mut ContractDataEntry) -> bool + Send + 'static,
    ) -> Self {
        Self::editing_entries(home, move |entry| match &mut entry.data {
            LedgerEntryData::ContractData(data) => edit(data),
            _ => true,
        })
    }

    pub fn editing_entries(
        home: &Home,
        edit: impl Fn(&mut LedgerEntry) -> bool + Send + 'static,
    ) -> Self {
        Self::editing_replies(home, move |reply| {
            for item in reply["entries"].as_array_mut().into_iter().flatten() {
                let Some(encoded) = item["entry"].as_str() else {
                    continue;
                };
                let mut entry = LedgerEntry::from_xdr_base64(encoded, Limits::none()).unwrap();
                if edit(&mut entry) {
                    item["entry"] = entry.to_xdr_base64(Limits::none()).unwrap().into();
                } else {
                    *item = json!({ "state": "not-found" });
                }
            }
        })
    }

    pub fn editing_replies(home: &Home, edit: impl Fn(&mut Value) + Send + 'static) -> Self {
        let ledger = home.ledger().serve(0).unwrap();
        let upstream = ledger.url().replace("http://", "");
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let url = format!("http://{}", listener.local_addr().unwrap());
        thread::spawn(move || {
            for mut client in listener.incoming().flatten() {
                let mut reply = forward(&client, &upstream);
                edit(&mut reply);
                client
                    .write_all(format!("HTTP/1.0 200 OK\r\n\r\n{reply}").as_bytes())
                    .unwrap();
            }
        });
        Self {
            url,
            _ledger: ledger,
        }
    }
}

fn forward(client: &TcpStream, upstream: &str) -> Value {
    let mut reader = BufReader::new(client);
    let mut request = String::new();
    while reader.read_line(&mut request).unwrap() > "\r\n".len() {}
    assert!(
        request.starts_with("POST /getledgerentry ") || request.starts_with("GET /info "),
        "{request}"
    );
    let length = request
        .lines()
        .find_map(|line| line.strip_prefix("Content-Length: "));
    let length = length.map_or(0, |length| length.parse().unwrap());
    reader.take(length).read_to_string(&mut request).unwrap();

    let mut ledger = TcpStream::connect(upstream).unwrap();
    ledger.write_all(request.as_bytes()).unwrap();
    let response = std::io::read_to_string(ledger).unwrap();
    serde_json::from_str(response.split_once("\r\n\r\n").unwrap().1).unwrap()
}
