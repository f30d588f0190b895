//! What the browser player's server gives, and what it refuses.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::Child;

use serde_json::{Value, json};
use tungstenite::client::IntoClientRequest;
use tungstenite::{Message, WebSocket};

use crate::Fixture;

struct Server {
    process: Child,
    host: String,
    token: String,
    game: Fixture,
}

impl Server {
    fn start(code: &str) -> Self {
        Self::start_in("en", code)
    }

    fn start_in(language: &str, code: &str) -> Self {
        let game = Fixture::new(code);
        let flags = ["--ui", "browser", "--no-open", "--saves", "saves", "--lang", language];
        let mut process = game.command(&flags).spawn().unwrap();
        let address = BufReader::new(process.stdout.take().unwrap()).lines().next().unwrap().unwrap();
        let ["http:", "", host, token, ""] = address.split('/').collect::<Vec<_>>()[..] else { panic!("{address}") };
        Self { process, host: host.to_owned(), token: token.to_owned(), game }
    }

    /// Sends a request with `HOST` and `TOKEN` filled in.
    fn send(&self, request: &str) -> TcpStream {
        let mut stream = TcpStream::connect(&self.host).unwrap();
        let request = request.replace("HOST", &self.host).replace("TOKEN", &self.token).replace('\n', "\r\n");
        stream.write_all(request.as_bytes()).unwrap();
        stream
    }

    fn answer(&self, request: &str) -> String {
        let mut answer = Vec::new();
        // A refusal leaves the body unread, and the system may report that after the answer.
        let _ = self.send(request).read_to_end(&mut answer);
        String::from_utf8(answer).unwrap()
    }

    fn get(&self, path: &str) -> String {
        self.answer(&format!("GET /TOKEN/{path} HTTP/1.1\nHost: HOST\n\n"))
    }

    fn post(&self, origin: &str, message: &str) -> String {
        let head =
            format!("POST /TOKEN/.player/message HTTP/1.1\nHost: HOST\n{origin}Content-Length: {}", message.len());
        self.answer(&format!("{head}\n\n{message}"))
    }

    fn open_tab(&self) -> impl Iterator<Item = Value> + use<> {
        let lines = BufReader::new(self.send("GET /TOKEN/.player/views HTTP/1.1\nHost: HOST\n\n")).lines();
        lines.filter_map(|line| serde_json::from_str(line.unwrap().strip_prefix("data: ")?).ok())
    }
}

/// A tab as the page opens one.
struct Tab(WebSocket<TcpStream>);

impl Tab {
    fn open(server: &Server) -> Self {
        let mut request =
            format!("ws://{}/{}/.player/socket", server.host, server.token).into_client_request().unwrap();
        request.headers_mut().insert("Origin", format!("http://{}", server.host).parse().unwrap());
        Self(tungstenite::client(request, TcpStream::connect(&server.host).unwrap()).unwrap().0)
    }

    fn exec(&mut self, number: u32, code: &str) {
        let envelope = json!({"page": 7, "number": number, "message": {"play": {"exec": code}}});
        self.0.send(Message::text(envelope.to_string())).unwrap();
    }

    fn wait_for(&mut self, is_it: impl Fn(&Value) -> bool) -> Value {
        let next = || serde_json::from_str(self.0.read().unwrap().to_text().unwrap()).unwrap();
        std::iter::repeat_with(next).find(is_it).unwrap()
    }

    /// Whether the server closes the socket before it takes a message.
    fn is_dropped(&mut self) -> bool {
        let texts = std::iter::from_fn(|| self.0.read().ok().filter(Message::is_text));
        texts.into_iter().all(|text| !text.to_string().starts_with(r#"{"taken""#))
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}

const OWN_ORIGIN: &str = "Origin: http://HOST\n";

fn status(answer: &str) -> &str {
    answer.split(' ').nth(1).unwrap()
}

#[test]
fn it_listens_on_loopback_with_a_new_token_each_time() {
    let (one, other) = (Server::start(""), Server::start(""));
    assert!(one.host.starts_with("127.0.0.1:"));
    assert_eq!(one.token.len(), 32);
    assert_ne!(one.token, other.token);
    assert!(one.get("").contains("Content-Security-Policy: default-src 'none'; script-src 'self';"));
}

#[test]
fn a_wrong_token_host_or_origin_is_refused() {
    let server = Server::start("");
    let wrong_token = format!("GET /{}/ HTTP/1.1\nHost: HOST\n\n", "0".repeat(32));
    let wrong_name = format!("GET /TOKEN/ HTTP/1.1\nHost: {}\n\n", server.host.replace("127.0.0.1", "example.com"));
    for request in [
        "GET / HTTP/1.1\nHost: HOST\n\n",
        "GET // HTTP/1.1\nHost: HOST\n\n",
        "GET /TOKEN0/ HTTP/1.1\nHost: HOST\n\n",
        &wrong_token,
        &wrong_name,
        "GET /TOKEN/ HTTP/1.1\n\n",
        "GET /TOKEN/.player/views HTTP/1.1\nHost: HOST\nOrigin: http://example.com\n\n",
    ] {
        assert_eq!(status(&server.answer(request)), "403", "{request}");
    }
    for origin in ["", "Origin: null\n", "Origin: http://example.com\n", "Origin: http://127.0.0.1:1\n"] {
        assert_eq!(status(&server.post(origin, r#""quit""#)), "403", "{origin}");
    }
    assert_eq!(status(&server.post(OWN_ORIGIN, r#"{"cover":false}"#)), "204");
}

#[test]
fn the_socket_has_the_same_guards() {
    let server = Server::start("");
    let upgrade = |token: &str, host: &str, origin: &str| {
        let key = "Upgrade: websocket\nSec-WebSocket-Version: 13\nSec-WebSocket-Key: AAAAAAAAAAAAAAAAAAAAAA==";
        let request = format!("GET /{token}/.player/socket HTTP/1.1\nHost: {host}\n{origin}{key}\n\n");
        status(&BufReader::new(server.send(&request)).lines().next().unwrap().unwrap()).to_owned()
    };
    assert_eq!(upgrade("TOKEN", "HOST", OWN_ORIGIN), "101");
    assert_eq!(upgrade(&"0".repeat(32), "HOST", OWN_ORIGIN), "403");
    assert_eq!(upgrade("TOKEN", "example.com", "Origin: http://example.com\n"), "403");
    for origin in ["", "Origin: null\n", "Origin: http://example.com\n"] {
        assert_eq!(upgrade("TOKEN", "HOST", origin), "403", "{origin}");
    }
    assert_eq!(status(&server.get(".player/socket")), "400");

    let huge = json!({"page": 1, "number": 1, "message": {"play": {"exec": "!".repeat(17 << 20)}}}).to_string();
    for text in ["{", r#"{"page":1,"number":1,"message":{"play":{"save":"../x"}}}"#, &huge] {
        let mut tab = Tab::open(&server);
        // Under Wine a long write does not notice that its reader has gone.
        tab.0.get_ref().set_write_timeout(Some(std::time::Duration::from_secs(10))).unwrap();
        let _ = tab.0.send(Message::text(text));
        assert!(tab.is_dropped());
    }
}

#[test]
fn a_lost_tab_ends_nothing_and_a_move_that_is_sent_again_is_made_once() {
    let mut server = Server::start_in("ru", "$ongsave = 'saving'\n--\n# saving");
    let mut tab = Tab::open(&server);
    tab.exec(1, "n += 1");
    tab.wait_for(|news| news["taken"] == 1);
    drop(tab);
    let said = BufReader::new(server.process.stderr.take().unwrap()).lines().next().unwrap().unwrap();
    assert!(said.starts_with("Страница пропала."), "{said}");

    let mut tab = Tab::open(&server);
    tab.exec(1, "n += 1");
    tab.exec(2, "*p n");
    let view = tab.wait_for(|view| view["main"]["html"].as_str().is_some_and(|html| !html.is_empty()));
    assert_eq!((&view["main"]["html"], &view["slots"][0]["location"]), (&json!("1"), &json!("start")));
}

#[test]
fn media_is_served_by_its_content() {
    let server = Server::start("");
    server.game.write("game/no_image", "GIF89a\x01\0\x01\0");
    server.game.write("game/tune.wav", "OggS\0\x02\0\0");
    server.game.write("game/notes", "ID3 tags are kept in a file's first bytes.");
    assert!(server.get("no_image").contains("Content-Type: image/gif"));
    assert!(server.get("tune.wav").contains("Content-Type: audio/ogg"));
    assert_eq!(status(&server.get("notes")), "404");
}

#[test]
fn a_malformed_request_is_refused() {
    let server = Server::start("");
    assert_eq!(status(&server.answer("hello\n\n")), "400");
    assert_eq!(status(&server.post(OWN_ORIGIN, "{")), "400");
    assert_eq!(status(&server.post(OWN_ORIGIN, r#"{"play":{"save":"../x"}}"#)), "400");
    let huge = format!("POST /TOKEN/.player/import HTTP/1.1\nHost: HOST\n{OWN_ORIGIN}Content-Length: 99999999999\n\n");
    assert_eq!(status(&server.answer(&huge)), "413");
}

#[test]
fn only_media_inside_the_games_folder_is_served() {
    let server = Server::start("");
    for name in ["game/Art/Лес 1.svg", "game/a.js", "game/1.sav", "game/.hidden/a.png", "outside.png"] {
        server.game.write(name, "0123456789");
    }
    let picture = server.get("ART%5C%D0%BB%D0%B5%D1%81%201.svg");
    assert!(picture.ends_with("0123456789") && picture.contains("Content-Security-Policy: sandbox;"), "{picture}");
    let absolute = server.game.path("outside.png").display().to_string();
    let refused = ["game.qsps", "a.js", "1.sav", ".hidden/a.png", "../outside.png", "%2e%2e%5coutside.png", &absolute];
    for path in refused.into_iter().chain([".player/../a.js", ".player/saves/../../outside.png"]) {
        assert_eq!(status(&server.get(path)), "404", "{path}");
    }
}

#[test]
fn media_is_served_in_ranges() {
    let server = Server::start("");
    server.game.write("game/a.mp3", "0123456789");
    let range =
        |range: &str| server.answer(&format!("GET /TOKEN/a.mp3 HTTP/1.1\nHost: HOST\nRange: bytes={range}\n\n"));
    assert!(range("2-4").ends_with("Content-Range: bytes 2-4/10\r\n\r\n234"));
    assert!(range("-3").ends_with("\n789") && range("8-99").ends_with("\n89"));
    assert_eq!([status(&range("10-")), status(&range("5-2"))], ["416"; 2]);
}

#[test]
fn a_sound_plays_until_the_page_says_that_it_has_ended() {
    let server = Server::start("play 'A.mp3', 20 & play 'a.mp3', 70 & play 'none.mp3'");
    server.game.write("game/a.mp3", "");
    let mut views = server.open_tab();
    let mut sounds = views.by_ref().map(|view| view["sounds"].clone());
    let playing = sounds.find(|sounds| sounds[0]["volume"] == 70).unwrap();
    assert_eq!(playing, json!([{"id": 1, "url": "a.mp3", "volume": 70}]));
    let ask = r#"{"play":{"exec":"*p isplay('a.MP3')"}}"#;
    server.post(OWN_ORIGIN, ask);
    views.find(|view| view["main"]["html"] == "1").unwrap();
    server.post(OWN_ORIGIN, r#"{"soundEnded":1}"#);
    server.post(OWN_ORIGIN, ask);
    assert_eq!(views.find(|view| view["main"]["html"] != "1").unwrap()["main"]["html"], "10");
}

#[test]
fn a_click_on_an_action_that_has_gone_does_nothing() {
    let server = Server::start("act 'New': *p 'ran'");
    let mut views = server.open_tab();
    views.find(|view| view["actions"][0]["name"] == "New").unwrap();
    server.post(OWN_ORIGIN, r#"{"play":{"act":{"index":0,"name":"Old"}}}"#);
    server.post(OWN_ORIGIN, r#"{"play":{"exec":"*p 'after'"}}"#);
    assert_eq!(views.find(|view| view["main"]["html"] != "").unwrap()["main"]["html"], "after");
}
