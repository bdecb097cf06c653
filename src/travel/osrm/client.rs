//! Requests to an OSRM server that time out, back off and can be cancelled.

use std::time::{Duration, Instant};

use crossbeam_channel::RecvTimeoutError;
use serde::{Deserialize, de::DeserializeOwned};
use ureq::{Agent, http::Uri};

use crate::travel::{
    USER_AGENT,
    ledger::POLL,
    watch::{Halt, Watch},
};

const TRIES: u32 = 4;
const LONGEST_PAUSE: Duration = Duration::from_secs(30);

pub(super) struct Client {
    url: String,
    agent: Agent,
    /// Each later pause is twice as long.
    first_pause: Duration,
}

pub(super) enum Refusal {
    /// The server understood and said no.
    Code {
        code: String,
        words: String,
    },
    Halt(Halt),
}

struct Reply {
    status: u16,
    retry_after: Option<Duration>,
    body: Vec<u8>,
}

#[derive(Deserialize)]
struct Outcome {
    code: String,
    #[serde(default)]
    message: String,
}

impl Refusal {
    pub fn into_halt(self) -> Halt {
        match self {
            Self::Code { words, .. } => Halt::Failed(words),
            Self::Halt(halt) => halt,
        }
    }
}

impl Client {
    pub fn new(url: &str) -> Self {
        Self::with_patience(url, Duration::from_secs(30), Duration::from_millis(500))
    }

    pub fn with_patience(url: &str, timeout: Duration, first_pause: Duration) -> Self {
        // A redirect would send the places to a server that the user has not agreed to.
        let mut config = Agent::config_builder()
            .user_agent(USER_AGENT)
            .http_status_as_error(false)
            .max_redirects(0)
            .timeout_connect(Some(timeout / 4))
            .timeout_global(Some(timeout));
        if url.parse::<Uri>().is_ok_and(|uri| matches!(uri.host(), Some("localhost" | "127.0.0.1" | "[::1]"))) {
            config = config.proxy(None);
        }
        Self { url: url.trim_end_matches('/').to_owned(), agent: config.build().new_agent(), first_pause }
    }

    pub fn failure(&self, what: &str) -> Refusal {
        Refusal::Halt(Halt::Failed(self.words(what)))
    }

    fn words(&self, what: &str) -> String {
        format!("The routing server {} {what}", self.url)
    }

    pub fn get<T: DeserializeOwned>(&self, path: &str, watch: Watch<'_>) -> Result<T, Refusal> {
        if !self.url.parse::<Uri>().is_ok_and(|uri| matches!(uri.scheme_str(), Some("http" | "https"))) {
            return Err(self.failure("is not a web address such as http://localhost:5000"));
        }
        let is_busy = |reply: &Reply| reply.status == 429 || reply.status >= 500;
        let mut reply = self.send(path, watch)?;
        for tried in 1..TRIES {
            if !is_busy(&reply) {
                break;
            }
            let pause = reply.retry_after.unwrap_or_default().max(self.first_pause * (1 << (tried - 1)));
            if pause > LONGEST_PAUSE {
                break;
            }
            let until = Instant::now() + pause;
            while Instant::now() < until {
                watch.at(0.0).map_err(Refusal::Halt)?;
                std::thread::sleep(POLL);
            }
            reply = self.send(path, watch)?;
        }
        match serde_json::from_slice::<Outcome>(&reply.body) {
            _ if is_busy(&reply) => Err(self.failure(&format!("is busy or failing (HTTP {})", reply.status))),
            Ok(Outcome { code, message }) if code != "Ok" => {
                let message: String = message.chars().filter(|letter| !letter.is_control()).take(200).collect();
                let words = self.words(
                    format!("refused the request with {}: {message}", code.escape_debug())
                        .trim_end_matches([':', ' ', '.']),
                );
                Err(Refusal::Code { code, words })
            }
            _ => serde_json::from_slice(&reply.body)
                .map_err(|_| self.failure(&format!("did not answer as OSRM does (HTTP {})", reply.status))),
        }
    }

    /// The request runs on a thread of its own, which a cancel leaves to time out.
    fn send(&self, path: &str, watch: Watch<'_>) -> Result<Reply, Refusal> {
        watch.at(0.0).map_err(Refusal::Halt)?;
        let request = self.agent.get(format!("{}/{path}", self.url));
        let call = move || {
            let mut response = request.call()?;
            let seconds = response.headers().get("retry-after").and_then(|value| value.to_str().ok()?.parse().ok());
            let (status, retry_after) = (response.status().as_u16(), seconds.map(Duration::from_secs));
            Ok(Reply { status, retry_after, body: response.body_mut().read_to_vec()? })
        };
        let (sender, receiver) = crossbeam_channel::bounded::<Result<Reply, ureq::Error>>(1);
        let unreached = |error: &dyn std::fmt::Display| self.failure(&format!("cannot be reached ({error})"));
        let thread = std::thread::Builder::new().name("routing server".into());
        thread.spawn(move || sender.send(call()).is_ok()).map_err(|error| unreached(&error))?;
        loop {
            match receiver.recv_timeout(POLL) {
                Ok(Ok(reply)) => return Ok(reply),
                Ok(Err(ureq::Error::Timeout(_))) => return Err(self.failure("did not answer in time")),
                Ok(Err(error)) => return Err(unreached(&error)),
                Err(RecvTimeoutError::Timeout) => watch.at(0.0).map_err(Refusal::Halt)?,
                Err(error) => return Err(unreached(&error)),
            }
        }
    }
}
