//! Keeps out everyone but the player's own page.
//!
//! The token keeps out other users and other sites. The `Host` check stops a site that points its own name at the loopback
//! address, and the `Origin` check a site that has learnt the token.

use super::http::Request;

pub struct Guard {
    port: u16,
    token: String,
}

impl Guard {
    pub fn new(port: u16) -> Result<Self, getrandom::Error> {
        let mut secret = [0; 16];
        getrandom::fill(&mut secret)?;
        Ok(Self { port, token: format!("{:032x}", u128::from_le_bytes(secret)) })
    }

    pub fn address(&self) -> String {
        format!("http://127.0.0.1:{}/{}/", self.port, self.token)
    }

    /// The request's path after the token, if the request may be served.
    pub fn admit<'a>(&self, request: &'a Request) -> Option<&'a str> {
        let host = request.header("host").filter(|host| self.is_own(host))?;
        let is_from_page = match request.header("origin") {
            Some(origin) => origin.strip_prefix("http://") == Some(host),
            // Browsers leave it out when they only fetch.
            None => request.method == "GET" && request.header("upgrade").is_none(),
        };
        let (token, path) = request.target.strip_prefix('/')?.split_once('/')?;
        (is_from_page && self.is_token(token)).then(|| path.split_once('?').map_or(path, |(path, _)| path))
    }

    fn is_own(&self, host: &str) -> bool {
        let (name, port) = host.split_once(':').unwrap_or((host, "80"));
        matches!(name, "127.0.0.1" | "localhost") && port == self.port.to_string()
    }

    /// Takes as long whichever byte is wrong.
    fn is_token(&self, given: &str) -> bool {
        let difference =
            given.bytes().zip(self.token.bytes()).fold(0, |sum, (a, b)| std::hint::black_box(sum | (a ^ b)));
        given.len() == self.token.len() && difference == 0
    }
}
