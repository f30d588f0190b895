//! As much HTTP/1.1 as one page needs: one request a connection, and byte ranges for media.

use std::io::{self, BufRead, Read, Write};
use std::ops::Range;

const LONGEST_HEAD: u64 = 64 << 10;

pub struct Request {
    pub method: String,
    pub target: String,
    headers: Vec<(String, String)>,
}

#[derive(Clone, Copy)]
pub enum Status {
    Switching,
    Ok,
    NoContent,
    Partial,
    BadRequest,
    Forbidden,
    NotFound,
    TooLarge,
    BadRange,
}

impl Request {
    /// Reads up to the body. None if it is not HTTP.
    pub fn read(stream: &mut impl BufRead) -> io::Result<Option<Self>> {
        let (mut head, mut stream) = (Vec::new(), stream.take(LONGEST_HEAD));
        while stream.read_until(b'\n', &mut head)? > "\r\n".len() {}
        let mut headers = [httparse::EMPTY_HEADER; 100];
        let mut parsed = httparse::Request::new(&mut headers);
        if !parsed.parse(&head).is_ok_and(|status| status.is_complete()) {
            return Ok(None);
        }
        let header =
            |it: &httparse::Header<'_>| (it.name.to_ascii_lowercase(), String::from_utf8_lossy(it.value).into());
        Ok(Some(Self {
            method: parsed.method.unwrap_or_default().to_owned(),
            target: parsed.path.unwrap_or_default().to_owned(),
            headers: parsed.headers.iter().map(header).collect(),
        }))
    }

    /// `name` is in lower case.
    pub fn header(&self, name: &str) -> Option<&str> {
        self.headers.iter().find(|(it, _)| it == name).map(|(_, value)| value.as_str())
    }

    pub fn body(&self, stream: &mut impl Read, limit: usize) -> Result<Vec<u8>, Status> {
        let length = self.header("content-length").and_then(|it| it.parse::<u64>().ok()).ok_or(Status::BadRequest)?;
        if length > limit as u64 {
            return Err(Status::TooLarge);
        }
        let mut body = Vec::new();
        let read = stream.take(length).read_to_end(&mut body);
        if read.is_ok_and(|read| read as u64 == length) { Ok(body) } else { Err(Status::BadRequest) }
    }

    /// The bytes that are asked for out of `length`; the range is empty if there are none. None asks for the whole.
    pub fn range(&self, length: u64) -> Option<Range<u64>> {
        Some(match self.header("range")?.strip_prefix("bytes=")?.split_once('-')? {
            ("", last) => length.saturating_sub(last.parse().ok()?)..length,
            (first, "") => first.parse().ok()?..length,
            (first, last) => first.parse().ok()?..last.parse::<u64>().ok()?.saturating_add(1).min(length),
        })
    }
}

/// Writes the status line and headers. The body is whatever follows, until the connection closes.
pub fn respond(stream: &mut impl Write, status: Status, headers: &[(&str, &str)]) -> io::Result<()> {
    let connection = if let Status::Switching = status { "Upgrade" } else { "close" };
    let status = match status {
        Status::Switching => "101 Switching Protocols",
        Status::Ok => "200 OK",
        Status::NoContent => "204 No Content",
        Status::Partial => "206 Partial Content",
        Status::BadRequest => "400 Bad Request",
        Status::Forbidden => "403 Forbidden",
        Status::NotFound => "404 Not Found",
        Status::TooLarge => "413 Content Too Large",
        Status::BadRange => "416 Range Not Satisfiable",
    };
    let always = [
        ("Connection", connection),
        ("Cross-Origin-Resource-Policy", "same-origin"),
        // The address holds the token.
        ("Referrer-Policy", "same-origin"),
        ("X-Content-Type-Options", "nosniff"),
    ];
    let lines: String =
        always.iter().chain(headers).map(|(name, value)| [name, ": ", value, "\r\n"].concat()).collect();
    stream.write_all(format!("HTTP/1.1 {status}\r\n{lines}\r\n").as_bytes())
}
