//! An HTTP server on loopback, which can also misbehave and be a proxy for itself.

use std::collections::{HashMap, VecDeque};
use std::io::{self, Read, Write};
use std::net::{TcpListener, TcpStream};
use std::sync::{Arc, Mutex};
use std::thread;

pub trait Stream: Read + Write {}
impl<T: Read + Write> Stream for T {}

#[derive(Clone)]
pub enum Reply {
    /// The whole response, after which the connection closes.
    Bytes(Vec<u8>),
    /// Its start. Then the server is silent until the client leaves.
    Stall(Vec<u8>),
}

#[derive(Default)]
struct State {
    /// The replies of each path, in order. The last one is repeated.
    replies: HashMap<String, VecDeque<Reply>>,
    requests: Vec<String>,
}

pub struct Server {
    pub port: u16,
    state: Arc<Mutex<State>>,
}

impl Reply {
    /// Each of `headers` ends with CRLF.
    pub fn new(status: u16, headers: &str, body: &[u8]) -> Reply {
        let length = body.len();
        let head =
            format!("HTTP/1.1 {status} X\r\nConnection: close\r\nContent-Length: {length}\r\n{headers}\r\n");
        Reply::Bytes([head.as_bytes(), body].concat())
    }

    pub fn file(body: impl AsRef<[u8]>) -> Reply {
        Reply::new(200, "", body.as_ref())
    }

    /// All but its last bytes.
    pub fn without_last(&self, count: usize) -> Vec<u8> {
        let (Reply::Bytes(bytes) | Reply::Stall(bytes)) = self;
        bytes[..bytes.len() - count].to_vec()
    }
}

impl Server {
    pub fn start() -> Server {
        Server::start_with(|stream| Box::new(stream))
    }

    /// `wrap` may add TLS to each connection.
    pub fn start_with(wrap: impl Fn(TcpStream) -> Box<dyn Stream + Send> + Send + 'static) -> Server {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let server = Server { port: listener.local_addr().unwrap().port(), state: Arc::default() };
        let state = server.state.clone();
        thread::spawn(move || {
            for stream in listener.incoming().flatten() {
                let (mut stream, state) = (wrap(stream), state.clone());
                thread::spawn(move || answer(&mut *stream, &state));
            }
        });
        server
    }

    pub fn url(&self) -> String {
        format!("http://127.0.0.1:{}", self.port)
    }

    pub fn serve(&self, path: &str, replies: impl IntoIterator<Item = Reply>) {
        self.state.lock().unwrap().replies.insert(path.to_owned(), replies.into_iter().collect());
    }

    /// Takes what was asked for so far: a path, or the address in a proxy's `CONNECT`.
    pub fn requests(&self) -> Vec<String> {
        std::mem::take(&mut self.state.lock().unwrap().requests)
    }
}

fn answer(stream: &mut dyn Stream, state: &Mutex<State>) -> io::Result<()> {
    let (mut head, mut byte) = (String::new(), [0]);
    while !head.ends_with("\r\n\r\n") {
        stream.read_exact(&mut byte)?;
        head.push(byte[0].into());
    }
    let target = head.split(' ').nth(1).unwrap_or_default();
    let reply = {
        let mut state = state.lock().unwrap();
        state.requests.push(target.to_owned());
        state
            .replies
            .get_mut(target)
            .and_then(|all| if all.len() > 1 { all.pop_front() } else { all.front().cloned() })
    };
    // It connects to nothing, and answers what comes through the tunnel itself.
    if head.starts_with("CONNECT") {
        return stream.write_all(b"HTTP/1.1 200 OK\r\n\r\n").and_then(|()| answer(stream, state));
    }
    match reply.unwrap_or_else(|| Reply::new(404, "", b"")) {
        Reply::Bytes(bytes) => stream.write_all(&bytes).and_then(|()| stream.flush()),
        Reply::Stall(bytes) => stream.write_all(&bytes).and_then(|()| stream.read_exact(&mut byte)),
    }
}
