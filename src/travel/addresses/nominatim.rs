//! Places from the user's own Nominatim server.
//!
//! In keeping with Nominatim's usage policy, the program names itself, sends one request at a time and at most one a
//! second, and keeps each answer, so that no address is asked for twice.

use std::{
    collections::BTreeMap,
    io::Write,
    path::{Path, PathBuf},
    sync::Mutex,
    time::{Duration, Instant},
};

use jiff::{SignedDuration, Timestamp};
use percent_encoding::{NON_ALPHANUMERIC, utf8_percent_encode};
use serde::{Deserialize, Serialize};

use super::{Candidate, Finding, Located, words::address_key};
use crate::{
    background::lock,
    travel::{
        Position,
        folders::replace,
        http::Client,
        monitor::{Halt, ProgressMonitor, lock_or_cancel},
    },
};

const PACE: Duration = Duration::from_secs(1);
/// After this long an answer is asked for again, since the map behind the server grows.
const FRESH_FOR: SignedDuration = SignedDuration::from_hours(30 * 24);
/// Results of one kind that are further apart than this are different places: houses, then streets.
const APART_KM: [f64; 2] = [0.15, 2.5];

pub(super) struct Nominatim {
    client: Client,
    file: Option<PathBuf>,
    /// By the addresses' keys.
    answers: Mutex<BTreeMap<String, Answer>>,
    /// When the last request ended. Whoever holds it may send the next.
    turn: Mutex<Option<Instant>>,
    /// Why it was given up on, until the user says to try again.
    pub failure: Mutex<Option<String>>,
}

#[derive(Serialize, Deserialize)]
struct Answer {
    at: Timestamp,
    finding: Finding,
}

/// One result of a search, in the format `jsonv2`.
#[derive(Deserialize)]
struct Hit {
    lat: Degrees,
    lon: Degrees,
    #[serde(default)]
    display_name: String,
    place_rank: Option<u8>,
    #[serde(default, alias = "class")]
    category: String,
    #[serde(default, rename = "type")]
    kind: String,
    #[serde(default)]
    osm_type: String,
    #[serde(default)]
    address: BTreeMap<String, serde_json::Value>,
}

/// Nominatim writes them as text, and some servers like it as numbers.
#[derive(Deserialize)]
#[serde(untagged)]
enum Degrees {
    Text(String),
    Number(f64),
}

impl Nominatim {
    pub fn new(url: &str, cache: Option<&Path>) -> Self {
        let file =
            cache.map(|folder| folder.join(format!("nominatim-{:x}.json", xxhash_rust::xxh3::xxh3_64(url.as_bytes()))));
        let kept = file.as_ref().and_then(|file| serde_json::from_slice(&std::fs::read(file).ok()?).ok());
        let mut answers: BTreeMap<String, Answer> = kept.unwrap_or_default();
        answers.retain(|_, answer| Timestamp::now().duration_since(answer.at) < FRESH_FOR);
        let client = Client::new("address server", url).with_patience(Duration::from_secs(30), PACE);
        Self { client, file, answers: Mutex::new(answers), turn: Mutex::default(), failure: Mutex::default() }
    }

    pub fn known(&self, address: &str) -> Option<Finding> {
        lock(&self.answers).get(&address_key(address)).map(|answer| answer.finding.clone())
    }

    /// Asks for each address that is not known yet. What was answered before a failure is kept.
    pub fn ask_all(&self, addresses: &[&str], monitor: ProgressMonitor<'_>) -> Result<(), Halt> {
        let mut last = lock_or_cancel(&self.turn, monitor)?;
        let asked = addresses.iter().enumerate().filter(|(_, address)| self.known(address).is_none()).try_for_each(
            |(done, address)| {
                let share = done as f32 / addresses.len() as f32;
                let monitor = monitor.part(share, share);
                monitor.pause(last.map_or(Duration::ZERO, |last| PACE.saturating_sub(last.elapsed())))?;
                let finding = self.ask(address, monitor);
                *last = Some(Instant::now());
                lock(&self.answers).insert(address_key(address), Answer { at: Timestamp::now(), finding: finding? });
                Ok(())
            },
        );
        if let Some(file) = &self.file {
            let text = serde_json::to_vec(&*lock(&self.answers));
            // Answers that cannot be kept are asked for again another day.
            replace(file, |file| file.write_all(&text?)).ok();
        }
        asked
    }

    fn ask(&self, address: &str, monitor: ProgressMonitor<'_>) -> Result<Finding, Halt> {
        let query = utf8_percent_encode(address, NON_ALPHANUMERIC);
        let reply = self.client.get(&format!("search?q={query}&format=jsonv2&addressdetails=1&limit=5"), monitor)?;
        match serde_json::from_slice::<Vec<Hit>>(&reply.body) {
            Ok(hits) if reply.status == 200 => Ok(finding(hits.iter().filter_map(Hit::candidate).collect())),
            _ if reply.status == 400 => Ok(Finding::unplaced("the address server refused its address", Vec::new())),
            _ if matches!(reply.status, 401 | 403) => {
                Err(self.client.failure(&format!("refuses to be used (HTTP {})", reply.status)))
            }
            _ => Err(self.client.failure(&format!("did not answer as Nominatim does (HTTP {})", reply.status))),
        }
    }
}

impl Hit {
    /// `None` for a town or anything larger, whose middle is no place to send anyone.
    fn candidate(&self) -> Option<Candidate> {
        let [latitude, longitude] = [&self.lat, &self.lon].map(|degrees| match degrees {
            Degrees::Text(text) => text.trim().parse().ok(),
            Degrees::Number(number) => Some(*number),
        });
        let position = Some(Position::Globe { latitude: latitude?, longitude: longitude? })
            .filter(|position| position.is_valid())?;
        let is_house = self.address.contains_key("house_number") || self.kind == "house" || self.category == "building";
        let located = match self.place_rank {
            // A house that is a way and no building is a point on an interpolation line.
            _ if (self.category.as_str(), self.kind.as_str(), self.osm_type.as_str()) == ("place", "house", "way") => {
                Located::Interpolated
            }
            _ if is_house => Located::Exact,
            _ if matches!(self.kind.as_str(), "postcode" | "postal_code") => Located::Postcode,
            _ if self.category == "highway" => Located::Street,
            Some(26..) => Located::Street,
            _ => return None,
        };
        let label = self.display_name.chars().filter(|letter| !letter.is_control()).take(120).collect();
        Some(Candidate { label, position: position.rounded(), located })
    }
}

fn finding(mut candidates: Vec<Candidate>) -> Finding {
    let Some(best) = candidates.iter().rev().max_by_key(|candidate| candidate.located).cloned() else {
        return Finding::unplaced("the address server does not know its address", Vec::new());
    };
    let apart = APART_KM[usize::from(best.located.is_rough())];
    candidates.retain(|other| other.located == best.located && other.position.km_to(best.position) > apart);
    if !candidates.is_empty() {
        candidates.insert(0, best);
        return Finding::ambiguous(candidates);
    }
    let doubt = best.located.is_rough().then(|| format!("the address server knows only its {}", best.located.word()));
    Finding { found: Some(best), doubt, others: Vec::new() }
}
