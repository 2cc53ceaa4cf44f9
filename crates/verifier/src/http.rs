//! The little HTTP that core speaks.
//!
//! Core knows `Content-Length` by that spelling only, and the usual clients write it in lower
//! case. Asking in HTTP/1.0 also keeps a proxy from chunking the reply.

use std::io::{self, ErrorKind, Read, Write};
use std::net::TcpStream;
use std::time::{Duration, Instant};

use url::{Position, Url};

use crate::{Error, Limits};

const MAX_HEAD_BYTES: usize = 16 * 1024;
const MAX_HEADERS: usize = 64;

pub struct Response {
    pub status: u16,
    pub body: Vec<u8>,
}

pub fn parse_url(text: &str) -> Result<Url, Error> {
    let url = Url::parse(text).ok().filter(Url::has_host);
    let url = url.ok_or(Error::InvalidUrl("must look like http://127.0.0.1:11628"))?;
    if url.scheme() != "http" {
        Err(Error::InvalidUrl(
            "must start with http://, which is all that core speaks; reach a remote node through a tunnel",
        ))
    } else if !url.username().is_empty() || url.password().is_some() || url.query().is_some() {
        Err(Error::InvalidUrl("may hold neither a login nor a query"))
    } else {
        Ok(url)
    }
}

/// A POST of `form` if there is one, and otherwise a GET.
pub fn request(
    base: &Url,
    endpoint: &str,
    form: Option<&str>,
    limits: &Limits,
) -> Result<Response, Error> {
    let host = &base[Position::BeforeHost..Position::AfterPort];
    let target = format!(
        "{}/{endpoint} HTTP/1.0\r\nHost: {host}",
        base.path().trim_end_matches('/')
    );
    let message = match form {
        None => format!("GET {target}\r\n\r\n"),
        Some(form) => format!(
            "POST {target}\r\nContent-Type: application/x-www-form-urlencoded\r\n\
             Content-Length: {}\r\n\r\n{form}",
            form.len()
        ),
    };
    let deadline = Deadline {
        started: Instant::now(),
        timeout: limits.timeout,
    };
    let mut stream = connect(base, &deadline).map_err(|error| deadline.explain(error))?;
    send(&mut stream, message.as_bytes(), &deadline).map_err(|error| deadline.explain(error))?;
    receive(&mut stream, &deadline, limits.reply_bytes)
}

/// One allowance for the whole exchange, so that a node cannot stall by dripping bytes.
struct Deadline {
    started: Instant,
    timeout: Duration,
}

impl Deadline {
    fn left(&self) -> io::Result<Duration> {
        let left = self.timeout.saturating_sub(self.started.elapsed());
        if left.is_zero() {
            Err(ErrorKind::TimedOut.into())
        } else {
            Ok(left)
        }
    }

    fn explain(&self, error: io::Error) -> Error {
        match error.kind() {
            ErrorKind::TimedOut | ErrorKind::WouldBlock => Error::TimedOut(self.timeout),
            _ => Error::Unreachable(error),
        }
    }
}

fn connect(url: &Url, deadline: &Deadline) -> io::Result<TcpStream> {
    let mut outcome = Err(ErrorKind::AddrNotAvailable.into());
    for address in url.socket_addrs(|| None)? {
        outcome = outcome.or_else(|_| TcpStream::connect_timeout(&address, deadline.left()?));
    }
    outcome
}

fn send(stream: &mut TcpStream, mut message: &[u8], deadline: &Deadline) -> io::Result<()> {
    while !message.is_empty() {
        stream.set_write_timeout(Some(deadline.left()?))?;
        match stream.write(message) {
            Ok(0) => return Err(ErrorKind::WriteZero.into()),
            Ok(written) => message = &message[written..],
            Err(error) if error.kind() == ErrorKind::Interrupted => {}
            Err(error) => return Err(error),
        }
    }
    Ok(())
}

fn receive(
    stream: &mut TcpStream,
    deadline: &Deadline,
    max_bytes: usize,
) -> Result<Response, Error> {
    let mut read_more = |into: &mut Vec<u8>| {
        read_some(stream, into, deadline).map_err(|error| deadline.explain(error))
    };
    let mut body = Vec::new();
    let Head { status, length } = loop {
        if let Some(head) = take_head(&mut body)? {
            break head;
        }
        if read_more(&mut body)? == 0 {
            return Err(Error::Truncated);
        }
    };
    loop {
        if length.unwrap_or(body.len()) > max_bytes {
            return Err(Error::ReplyTooLarge(max_bytes));
        }
        if length.is_some_and(|length| body.len() >= length) || read_more(&mut body)? == 0 {
            break;
        }
    }
    match length {
        Some(length) if body.len() < length => return Err(Error::Truncated),
        Some(length) => body.truncate(length),
        None => {}
    }
    Ok(Response { status, body })
}

fn read_some(stream: &mut TcpStream, into: &mut Vec<u8>, deadline: &Deadline) -> io::Result<usize> {
    let mut buffer = [0; 16 * 1024];
    loop {
        stream.set_read_timeout(Some(deadline.left()?))?;
        match stream.read(&mut buffer) {
            Err(error) if error.kind() == ErrorKind::Interrupted => {}
            read => return read.inspect(|count| into.extend(&buffer[..*count])),
        }
    }
}

struct Head {
    status: u16,
    length: Option<usize>,
}

/// Removes the status line and the headers from `received`, once they are complete.
fn take_head(received: &mut Vec<u8>) -> Result<Option<Head>, Error> {
    let malformed = |cause: &str| Error::Malformed(cause.to_owned());
    let mut headers = [httparse::EMPTY_HEADER; MAX_HEADERS];
    let mut response = httparse::Response::new(&mut headers);
    let size = match response
        .parse(received)
        .map_err(|_| malformed("it is not HTTP"))?
    {
        httparse::Status::Complete(size) => size,
        httparse::Status::Partial if received.len() <= MAX_HEAD_BYTES => return Ok(None),
        httparse::Status::Partial => return Err(malformed("its headers do not end")),
    };
    let header = |name: &str| {
        response
            .headers
            .iter()
            .find(|header| header.name.eq_ignore_ascii_case(name))
    };
    if header("Transfer-Encoding").is_some() {
        return Err(malformed("it is chunked"));
    }
    let length = header("Content-Length").map(|header| {
        let length = str::from_utf8(header.value)
            .ok()
            .and_then(|text| text.parse().ok());
        length.ok_or_else(|| malformed("its length is not a number"))
    });
    let head = Head {
        status: response.code.unwrap_or_default(),
        length: length.transpose()?,
    };
    received.drain(..size);
    Ok(Some(head))
}
