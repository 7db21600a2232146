//! Downloads one file, with timeouts, retries and proxies, and checks that it is whole.

use crate::Settings;
use crate::digest::{Digest, hexadecimal};
use crate::progress::Transfer;
use base64::Engine;
use gic_packages::{Error, Result};
use std::io::{ErrorKind, Read};
use std::path::Path;
use std::sync::Arc;
use std::time::Duration;
use std::{fs, thread};
use ureq::http::{HeaderMap, Response, Uri};
use ureq::tls::{PemItem, RootCerts, TlsConfig};
use ureq::{Agent, Body, Proxy};

/// The waits before the attempts after the first.
const PAUSES: [Duration; 2] = [Duration::from_millis(250), Duration::from_secs(1)];
/// The most of a server's `Retry-After` that is obeyed.
const LONGEST_PAUSE: Duration = Duration::from_secs(10);

pub struct Download<'a> {
    pub url: String,
    /// What the user knows it as.
    pub subject: String,
    /// The most bytes that it may have.
    pub limit: u64,
    pub digest: Option<&'a Digest>,
}

pub struct Client {
    agent: Agent,
    http_proxy: Option<Proxy>,
    https_proxy: Option<Proxy>,
    no_proxy: String,
}

enum Fault {
    /// Another attempt may succeed, after the pause that the server has asked for.
    Passing(String, Duration),
    Lasting(String),
}

impl Client {
    pub fn new(settings: &Settings) -> Result<Client> {
        let roots = settings.certificates.as_deref().map_or(Ok(RootCerts::WebPki), authorities)?;
        #[allow(deprecated, reason = "rustls's other provider is a far larger C library")]
        let cryptography = Arc::new(rustls::crypto::ring::default_provider());
        let tls = TlsConfig::builder().unversioned_rustls_crypto_provider(cryptography).root_certs(roots);
        let timeout = Some(settings.timeout);
        let config = Agent::config_builder()
            .tls_config(tls.build())
            .user_agent(concat!("gic/", env!("CARGO_PKG_VERSION")))
            .http_status_as_error(false)
            .timeout_resolve(timeout)
            .timeout_connect(timeout)
            .timeout_per_read(timeout)
            .timeout_per_write(timeout);
        Ok(Client {
            agent: config.build().new_agent(),
            http_proxy: settings.http_proxy.as_deref().map(proxy).transpose()?,
            https_proxy: settings.https_proxy.as_deref().map(proxy).transpose()?,
            no_proxy: settings.no_proxy.to_ascii_lowercase(),
        })
    }

    /// Gives nothing if the server has no such file.
    pub fn get(&self, download: &Download, transfer: &Transfer) -> Result<Option<Vec<u8>>> {
        let mut pauses = PAUSES.into_iter();
        let cause = loop {
            match (self.attempt(download, transfer), pauses.next()) {
                (Ok(bytes), _) => return Ok(bytes),
                (Err(Fault::Passing(_, asked)), Some(pause)) => {
                    thread::sleep(asked.clamp(pause, LONGEST_PAUSE))
                }
                (Err(Fault::Passing(cause, _) | Fault::Lasting(cause)), _) => break cause,
            }
        };
        Err(download.failure(&cause))
    }

    fn attempt(
        &self,
        download: &Download,
        transfer: &Transfer,
    ) -> std::result::Result<Option<Vec<u8>>, Fault> {
        let uri: Uri = download.url.parse().map_err(|_| Fault::Lasting("its address is not valid".into()))?;
        let secure = uri.scheme_str() == Some("https");
        let proxy = if secure { &self.https_proxy } else { &self.http_proxy };
        let proxy = proxy.clone().filter(|_| !self.is_direct(uri.host().unwrap_or_default()));
        let mut response = self.agent.get(uri).config().proxy(proxy).https_only(secure).build().call()?;
        let refusal = || format!("the server answered {}", response.status());
        match response.status().as_u16() {
            200 => {}
            404 | 410 => return Ok(None),
            408 | 429 | 500.. => return Err(Fault::Passing(refusal(), asked_pause(response.headers()))),
            _ => return Err(Fault::Lasting(refusal())),
        }
        let bytes = read(&mut response, download.limit, transfer)?;
        let stated = stated_digest(response.headers());
        let checked = download.digest.or(stated.as_ref()).map_or(Ok(()), |digest| digest.check(&bytes));
        checked.map_err(|cause| Fault::Passing(cause, Duration::ZERO))?;
        Ok(Some(bytes))
    }

    /// Whether `no_proxy` names a host, or a domain that it is in.
    fn is_direct(&self, host: &str) -> bool {
        let host = format!(".{}", host.trim_matches(['[', ']']).to_ascii_lowercase());
        let names = self.no_proxy.split([',', ' ']).filter(|name| !name.is_empty());
        let mut domains = names.map(|name| name.trim_start_matches(['*', '.']));
        domains.any(|domain| domain.is_empty() || host.ends_with(&format!(".{domain}")))
    }
}

impl Download<'_> {
    pub fn failure(&self, cause: &str) -> Error {
        Error::new("download", format!("cannot download {}: {cause}", self.subject))
            .note(format!("its address is {}", without_password(&self.url)))
    }
}

/// A URL as it may be shown.
pub fn without_password(url: &str) -> String {
    let Some((scheme, rest)) = url.split_once("://") else { return url.to_owned() };
    let authority = rest.split('/').next().unwrap_or_default();
    format!("{scheme}://{}", &rest[authority.rfind('@').map_or(0, |at| at + 1)..])
}

fn read(
    response: &mut Response<Body>,
    limit: u64,
    transfer: &Transfer,
) -> std::result::Result<Vec<u8>, Fault> {
    let total = response.body().content_length();
    let (mut body, mut bytes) = (response.body_mut().as_reader(), Vec::new());
    while total.unwrap_or(0).max(bytes.len() as u64) <= limit {
        if body.by_ref().take(1 << 15).read_to_end(&mut bytes).map_err(ureq::Error::from)? == 0 {
            return Ok(bytes);
        }
        transfer.advance(bytes.len() as u64, total);
    }
    Err(Fault::Lasting(format!("it is larger than the limit of {} MiB", limit >> 20)))
}

fn asked_pause(headers: &HeaderMap) -> Duration {
    let seconds = headers.get("retry-after").and_then(|value| value.to_str().ok()?.parse().ok());
    Duration::from_secs(seconds.unwrap_or(0))
}

/// Hackage states the MD5 of an archive. Its SHA-256 is only in the whole index.
fn stated_digest(headers: &HeaderMap) -> Option<Digest> {
    let bytes = base64::engine::general_purpose::STANDARD.decode(headers.get("content-md5")?).ok()?;
    Some(Digest::Md5(hexadecimal(&bytes)))
}

impl From<ureq::Error> for Fault {
    fn from(error: ureq::Error) -> Fault {
        let passing = |cause: &str| Fault::Passing(cause.to_owned(), Duration::ZERO);
        match error {
            ureq::Error::Timeout(_) => passing("the server did not answer in time"),
            ureq::Error::RequireHttpsOnly(_) => {
                Fault::Lasting("the server redirects from HTTPS to HTTP".into())
            }
            ureq::Error::Io(error) => match error.kind() {
                ErrorKind::UnexpectedEof => passing("it was cut short"),
                ErrorKind::ConnectionReset | ErrorKind::ConnectionAborted | ErrorKind::BrokenPipe => {
                    passing("it was cut short, since the connection broke")
                }
                _ => Fault::Lasting(error.to_string()),
            },
            other => Fault::Lasting(other.to_string()),
        }
    }
}

fn proxy(url: &str) -> Result<Proxy> {
    let is_http = |proxy: &Proxy| matches!(proxy.uri().scheme_str(), Some("http" | "https"));
    Proxy::new(url).ok().filter(is_http).ok_or_else(|| {
        Error::new("environment", format!("cannot use the proxy `{}`", without_password(url)))
            .hint("http_proxy, https_proxy and all_proxy take an address such as `http://HOST:PORT`")
    })
}

fn authorities(path: &Path) -> Result<RootCerts> {
    let text = fs::read(path).unwrap_or_default();
    let certificate = |item| if let Ok(PemItem::Certificate(it)) = item { Some(it) } else { None };
    let certificates: Vec<_> = ureq::tls::parse_pem(&text)
        .map_while(|it| it.is_ok().then_some(it))
        .filter_map(certificate)
        .collect();
    if certificates.is_empty() {
        let title = format!("SSL_CERT_FILE is {}, from which no certificate can be read", path.display());
        return Err(Error::new("environment", title));
    }
    Ok(RootCerts::new_with_certs(&certificates))
}
