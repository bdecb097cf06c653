//! Requests that time out, back off and can be cancelled. They go by the system's certificates and proxy settings.

use std::{
    io::Read,
    sync::{Arc, LazyLock},
    time::{Duration, Instant},
};

use crossbeam_channel::RecvTimeoutError;
use rustls::{ClientConfig, RootCertStore, crypto::CryptoProvider};
use rustls_platform_verifier::Verifier;
use ureq::{
    Agent, Body, ResponseExt,
    http::{Response, Uri},
    tls::{RootCerts, TlsConfig},
};

use super::{
    USER_AGENT,
    monitor::{Halt, POLL, ProgressMonitor},
};
use crate::background::Job;

const TRIES: u32 = 4;
const LONGEST_PAUSE: Duration = Duration::from_secs(30);
const MOST_BYTES: u64 = 64 << 20;

/// Checks certificates against the system's store. `None` on a system that has none, where Mozilla's roots stand in.
static SYSTEM_VERIFIER: LazyLock<Option<Arc<Verifier>>> =
    LazyLock::new(|| Verifier::new(cryptography()).ok().map(Arc::new));

fn cryptography() -> Arc<CryptoProvider> {
    Arc::new(rustls::crypto::aws_lc_rs::default_provider())
}

/// The same trust, for a client of another make.
pub(crate) fn tls_config() -> Option<ClientConfig> {
    let builder = ClientConfig::builder_with_provider(cryptography()).with_safe_default_protocol_versions().ok()?;
    let builder = match SYSTEM_VERIFIER.clone() {
        Some(verifier) => builder.dangerous().with_custom_certificate_verifier(verifier),
        None => builder.with_root_certificates(RootCertStore { roots: webpki_roots::TLS_SERVER_ROOTS.to_vec() }),
    };
    Some(builder.with_no_client_auth())
}

pub(super) struct Client {
    /// What the server is to the user, such as "routing server".
    what: &'static str,
    url: String,
    agent: Agent,
    timeout: Duration,
    /// Each later pause is twice as long.
    first_pause: Duration,
}

pub(super) struct Reply {
    pub status: u16,
    retry_after: Option<Duration>,
    pub body: Vec<u8>,
}

impl Client {
    /// For a server that is sent the user's data. A redirect would send it to one that they have not agreed to.
    pub fn new(what: &'static str, url: &str) -> Self {
        Self::with_redirects(what, url, 0)
    }

    /// For a file that anyone may fetch, wherever it has moved.
    pub fn public(what: &'static str, url: &str) -> Self {
        Self { timeout: Duration::from_mins(2), ..Self::with_redirects(what, url, 5) }
    }

    fn with_redirects(what: &'static str, url: &str, redirects: u32) -> Self {
        let mut config =
            Agent::config_builder().user_agent(USER_AGENT).http_status_as_error(false).max_redirects(redirects);
        if url.parse::<Uri>().is_ok_and(|uri| matches!(uri.host(), Some("localhost" | "127.0.0.1" | "[::1]"))) {
            config = config.proxy(None);
        }
        let roots = if SYSTEM_VERIFIER.is_some() { RootCerts::PlatformVerifier } else { RootCerts::WebPki };
        let config = config
            .tls_config(TlsConfig::builder().root_certs(roots).build())
            .timeout_connect(Some(Duration::from_secs(8)));
        let (url, agent) = (url.trim_end_matches('/').to_owned(), config.build().new_agent());
        Self { what, url, agent, timeout: Duration::from_secs(30), first_pause: Duration::from_millis(500) }
    }

    pub fn with_patience(self, timeout: Duration, first_pause: Duration) -> Self {
        Self { timeout, first_pause, ..self }
    }

    pub fn failure(&self, what: &str) -> Halt {
        Halt::Failed(format!("The {} {} {what}", self.what, self.url))
    }

    /// Fetches `path` under the client's URL, trying again while the server is busy.
    pub fn get(&self, path: &str, monitor: ProgressMonitor<'_>) -> Result<Reply, Halt> {
        let url = if path.is_empty() { self.url.clone() } else { format!("{}/{path}", self.url) };
        let mut tried = 0;
        loop {
            let request = self.agent.get(&url).config().timeout_global(Some(self.timeout)).build();
            let reply = self.send(monitor, move || {
                let mut response = request.call()?;
                let (status, retry_after) =
                    (response.status().as_u16(), number(&response, "retry-after").map(Duration::from_secs));
                Ok(Reply {
                    status,
                    retry_after,
                    body: response.body_mut().with_config().limit(MOST_BYTES).read_to_vec()?,
                })
            })?;
            if reply.status != 429 && reply.status < 500 {
                return Ok(reply);
            }
            let pause = reply.retry_after.unwrap_or_default().max(self.first_pause * (1 << tried));
            tried += 1;
            if tried == TRIES || pause > LONGEST_PAUSE {
                return Err(self.failure(&format!("is busy or failing (HTTP {})", reply.status)));
            }
            monitor.pause(pause)?;
        }
    }

    /// Where the client's URL leads, and the size of the file there if the server tells.
    pub fn target(&self, monitor: ProgressMonitor<'_>) -> Result<(String, Option<u64>), Halt> {
        let request = self.agent.head(&self.url).header("accept-encoding", "identity");
        let response = self.send(monitor, move || request.call())?;
        Ok((response.get_uri().to_string(), number(&response, "content-length").filter(|_| response.status() == 200)))
    }

    /// The file at the client's URL, and whether that is from byte `from` on rather than all of it.
    pub fn stream(&self, from: u64, monitor: ProgressMonitor<'_>) -> Result<(bool, impl Read + Send + use<>), Halt> {
        let mut request = self.agent.get(&self.url).header("accept-encoding", "identity");
        if from > 0 {
            request = request.header("range", format!("bytes={from}-"));
        }
        let response = self.send(monitor, move || request.call())?;
        let range = response.headers().get("content-range").and_then(|range| range.to_str().ok());
        let is_from_there = range.is_some_and(|range| range.starts_with(&format!("bytes {from}-")));
        match response.status().as_u16() {
            200 => Ok((false, response.into_body().into_reader())),
            206 if is_from_there => Ok((true, response.into_body().into_reader())),
            206 | 416 if from > 0 => self.stream(0, monitor),
            status => Err(self.failure(&format!("did not send the file (HTTP {status})"))),
        }
    }

    fn send<T: Send + 'static>(
        &self,
        monitor: ProgressMonitor<'_>,
        call: impl FnOnce() -> Result<T, ureq::Error> + Send + 'static,
    ) -> Result<T, Halt> {
        if !self.url.parse::<Uri>().is_ok_and(|uri| matches!(uri.scheme_str(), Some("http" | "https"))) {
            return Err(self.failure("is not a web address such as http://localhost:5000"));
        }
        match in_background(call, self.timeout, monitor)? {
            Some(Ok(answer)) => Ok(answer),
            None | Some(Err(ureq::Error::Timeout(_))) => Err(self.failure("did not answer in time")),
            Some(Err(error)) => Err(self.failure(&format!("cannot be reached ({error})"))),
        }
    }
}

fn number(response: &Response<Body>, header: &str) -> Option<u64> {
    response.headers().get(header)?.to_str().ok()?.parse().ok()
}

/// Runs what may block on a thread of its own, which a cancel leaves behind. `None` if it takes longer than `patience`.
pub(super) fn in_background<T: Send + 'static>(
    work: impl FnOnce() -> T + Send + 'static,
    patience: Duration,
    monitor: ProgressMonitor<'_>,
) -> Result<Option<T>, Halt> {
    monitor.at(0.0)?;
    let job =
        Job::start("request", || (), work).map_err(|error| Halt::Failed(format!("No request can be sent: {error}")))?;
    let began = Instant::now();
    loop {
        match job.results().recv_timeout(POLL) {
            Err(RecvTimeoutError::Timeout) if began.elapsed() < patience => monitor.at(0.0)?,
            result => return Ok(result.ok()),
        }
    }
}
