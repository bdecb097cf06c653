//! An OSRM server's answers and refusals.

use serde::{Deserialize, de::DeserializeOwned};

use crate::travel::{
    http::Client,
    monitor::{Halt, ProgressMonitor},
};

pub(super) enum Refusal {
    /// The server understood and said no.
    Code {
        code: String,
        words: String,
    },
    Halt(Halt),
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

pub(super) fn get<T: DeserializeOwned>(
    client: &Client,
    path: &str,
    monitor: ProgressMonitor<'_>,
) -> Result<T, Refusal> {
    let reply = client.get(path, monitor).map_err(Refusal::Halt)?;
    match serde_json::from_slice::<Outcome>(&reply.body) {
        Ok(Outcome { code, message }) if code != "Ok" => {
            let message: String = message.chars().filter(|letter| !letter.is_control()).take(200).collect();
            let words = format!("refused the request with {}: {message}", code.escape_debug());
            Err(Refusal::Code { code, words: client.failure(words.trim_end_matches([':', ' ', '.'])).into_words() })
        }
        _ => serde_json::from_slice(&reply.body).map_err(|_| {
            Refusal::Halt(client.failure(&format!("did not answer as OSRM does (HTTP {})", reply.status)))
        }),
    }
}
