//! A loopback server that takes requests exactly as strictly as core's parser does.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::{SocketAddr, TcpListener, TcpStream};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread;

use payrill_verifier::Node;

use crate::fixture::impatient;

const MAX_REQUEST_BYTES: usize = 10 << 20;

#[derive(Clone, Debug)]
pub struct Request {
    pub path: String,
    pub body: String,
}

impl Request {
    /// As core reads a form: it decodes first, so a bare `+` becomes a space, and then it splits.
    pub fn values(&self, name: &str) -> Vec<String> {
        let escaped = self.body.replace('&', "%26").replace('=', "%3D");
        let decoded: String = form_urlencoded::parse(escaped.as_bytes())
            .map(|(text, _)| text)
            .collect();
        let pairs = decoded.split('&').filter_map(|pair| pair.split_once('='));
        pairs
            .filter(|(found, _)| *found == name)
            .map(|(_, value)| value.replace('=', ""))
            .collect()
    }
}

pub struct Server {
    address: SocketAddr,
    stopped: Arc<AtomicBool>,
}

impl Server {
    /// Calls `handle` with each request that core would accept, and answers any other with 400.
    pub fn start(mut handle: impl FnMut(Request, &mut TcpStream) + Send + 'static) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let server = Self {
            address: listener.local_addr().unwrap(),
            stopped: Arc::default(),
        };
        let stopped = server.stopped.clone();
        thread::spawn(move || {
            for mut stream in listener
                .incoming()
                .flatten()
                .take_while(|_| !stopped.load(Ordering::SeqCst))
            {
                match parse(&stream) {
                    Some(request) => handle(request, &mut stream),
                    None => respond(&mut stream, 400, "<html><h1>400 Bad Request</h1></html>"),
                }
            }
        });
        server
    }

    /// Gives every request the same reply.
    pub fn always(status: u16, body: impl Into<String>) -> Self {
        let body = body.into();
        Self::start(move |_, stream| respond(stream, status, &body))
    }

    /// Gives every request the same bytes, HTTP or not.
    pub fn sending(bytes: impl Into<Vec<u8>>) -> Self {
        let bytes = bytes.into();
        Self::start(move |_, stream| drop(stream.write_all(&bytes)))
    }

    pub fn url(&self) -> String {
        format!("http://{}", self.address)
    }

    pub fn node(&self) -> Node {
        Node::new(&self.url()).unwrap().with_limits(impatient())
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        self.stopped.store(true, Ordering::SeqCst);
        drop(TcpStream::connect(self.address));
    }
}

pub fn respond(stream: &mut TcpStream, status: u16, body: &str) {
    let kind = if status == 200 {
        "application/json"
    } else {
        "text/html"
    };
    let head = format!(
        "HTTP/1.0 {status} X\r\nContent-Length: {}\r\nContent-Type: {kind}",
        body.len()
    );
    drop(stream.write_all(format!("{head}\r\n\r\n{body}").as_bytes()));
}

fn parse(stream: &TcpStream) -> Option<Request> {
    let mut reader = BufReader::new(stream);
    let mut head = Vec::new();
    loop {
        let mut line = String::new();
        reader.read_line(&mut line).ok()?;
        match line.strip_suffix("\r\n")? {
            "" => break,
            line => head.push(line.to_owned()),
        }
    }
    let (first, headers) = head.split_first()?;
    let [method, path, version] = Vec::from_iter(first.split(' '))[..] else {
        return None;
    };
    let headers: Vec<_> = headers
        .iter()
        .map(|line| line.split_once(": "))
        .collect::<Option<_>>()?;
    let mut body = Vec::new();
    if method == "POST" {
        let (_, length) = headers.iter().find(|(name, _)| *name == "Content-Length")?;
        body.resize(
            length
                .parse()
                .ok()
                .filter(|n| (1..=MAX_REQUEST_BYTES).contains(n))?,
            0,
        );
        reader.read_exact(&mut body).ok()?;
    }
    let is_valid = version.starts_with("HTTP/1.") && !body.iter().any(u8::is_ascii_control);
    is_valid.then_some(Request {
        path: path.into(),
        body: String::from_utf8(body).ok()?,
    })
}
