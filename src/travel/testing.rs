//! Helpers for tests of travel times, and a web server on loopback.

use std::{
    io::{BufRead, BufReader, Write},
    net::{TcpListener, TcpStream},
    sync::{
        Arc, Mutex,
        atomic::{AtomicBool, Ordering},
    },
};

use super::{Effort, Place, Position, Request, Sources, Spot, Travel, TravelSettings};

/// Travel between places named P0, P1 and so on.
pub(crate) fn ask(
    sources: &Sources,
    settings: &TravelSettings,
    positions: &[Position],
    effort: Effort<'_>,
) -> Result<Travel, String> {
    let rows: Vec<_> =
        positions.iter().enumerate().map(|(at, &position)| (format!("P{at}"), Place::from(position))).collect();
    let spots = rows.iter().map(|(id, place)| Spot { place, id }).collect();
    sources.travel(&Request { spots, settings, matrix: None, awaits_places: false }, effort)
}

pub(crate) struct Answer {
    pub status: u16,
    /// Lines that each end in CR LF.
    pub headers: String,
    pub body: Vec<u8>,
}

impl Answer {
    pub fn new(status: u16, body: impl Into<Vec<u8>>) -> Self {
        Self { status, headers: String::new(), body: body.into() }
    }
}

/// Serves one request at a time until it is dropped.
pub(crate) struct TestServer {
    pub url: String,
    heads: Arc<Mutex<Vec<String>>>,
    is_over: Arc<AtomicBool>,
}

impl TestServer {
    /// `answer` is given each request's path and query.
    pub fn start(mut answer: impl FnMut(&str) -> Answer + Send + 'static) -> Self {
        Self::start_on_heads(move |head| answer(head.split(' ').nth(1).unwrap_or_default()))
    }

    /// `answer` is given each request's first line and headers.
    pub fn start_on_heads(mut answer: impl FnMut(&str) -> Answer + Send + 'static) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let url = format!("http://{}", listener.local_addr().unwrap());
        let server = Self { url, heads: Arc::default(), is_over: Arc::default() };
        let (heads, is_over) = (server.heads.clone(), server.is_over.clone());
        std::thread::spawn(move || {
            for mut stream in listener.incoming().flatten().take_while(|_| !is_over.load(Ordering::SeqCst)) {
                let lines = BufReader::new(&stream).lines().map_while(Result::ok).take_while(|line| !line.is_empty());
                let head = lines.collect::<Vec<_>>().join("\n");
                heads.lock().unwrap().push(head.clone());
                let Answer { status, headers, mut body } = answer(&head);
                let length = if headers.contains("Content-Length") {
                    String::new()
                } else {
                    format!("Content-Length: {}\r\n", body.len())
                };
                if head.starts_with("HEAD") {
                    body.clear();
                }
                let head = format!("HTTP/1.1 {status} -\r\n{length}Connection: close\r\n{headers}\r\n");
                // A client that has timed out is no longer there to write to.
                stream.write_all(&[head.as_bytes(), &body].concat()).ok();
            }
        });
        server
    }

    /// The request line and headers of each request so far.
    pub fn requests(&self) -> Vec<String> {
        self.heads.lock().unwrap().clone()
    }
}

impl Drop for TestServer {
    fn drop(&mut self) {
        self.is_over.store(true, Ordering::SeqCst);
        TcpStream::connect(self.url.trim_start_matches("http://")).ok();
    }
}

/// Answers as OSRM does, in a world where a thousandth of a degree eastwards takes 10 s and 100 m, and westwards twice
/// that time. Nothing reaches longitude 20, and latitude 2 is 3 km from a road.
pub(crate) fn osrm(path: &str, most_pairs: usize) -> Answer {
    let (coordinates, query) = path.rsplit('/').next().unwrap().split_once('?').unwrap();
    let pair =
        |pair: &str| pair.split_once(',').map(|(east, north)| [east, north].map(|part| part.parse::<f64>().unwrap()));
    let places: Vec<[f64; 2]> = coordinates.split(';').filter_map(pair).collect();
    if path.starts_with("/route/v1/") {
        let corner = [places[1][0], places[0][1] + 0.001];
        let route = serde_json::json!({"geometry": {"coordinates": [places[0], corner, places[1]]}});
        return Answer::new(200, serde_json::json!({"code": "Ok", "routes": [route]}).to_string());
    }
    let [sources, destinations] = ["sources=", "destinations="].map(|key| {
        let list = query.split('&').find_map(|part| part.strip_prefix(key)).unwrap();
        list.split(';').map(|at| places[at.parse::<usize>().unwrap()]).collect::<Vec<_>>()
    });
    if sources.len() * destinations.len() > most_pairs {
        return Answer::new(400, r#"{"code":"TooBig","message":"Too many table coordinates"}"#);
    }
    let grid = |cell: fn(f64) -> f64| -> Vec<Vec<_>> {
        let row =
            |from: &[f64; 2]| destinations.iter().map(|to| (to[0] < 20.0).then(|| cell(to[0] - from[0]))).collect();
        sources.iter().map(row).collect()
    };
    let waypoints = |places: &[[f64; 2]]| -> Vec<_> {
        places.iter().map(|place| serde_json::json!({"distance": if place[1] < 2.0 { 4.0 } else { 3000.0 }})).collect()
    };
    let body = serde_json::json!({
        "code": "Ok",
        "durations": grid(|east| (east * 1e4).max(east * -2e4)),
        "distances": grid(|east| east.abs() * 1e5),
        "sources": waypoints(&sources),
        "destinations": waypoints(&destinations),
    });
    Answer::new(200, body.to_string())
}

/// Answers as Nominatim does, in a world with one house, which is in Far Way.
pub(crate) fn nominatim(path: &str) -> Answer {
    let house = serde_json::json!({
        "lat": "0.001", "lon": "10.002", "place_rank": 30, "category": "place", "type": "house", "osm_type": "node",
        "display_name": "7, Far Way, Westby", "address": {"house_number": "7", "road": "Far Way"},
    });
    Answer::new(200, serde_json::json!(Vec::from_iter(path.contains("Far%20Way").then_some(house))).to_string())
}

/// Answers a request's head as Geofabrik's server does, for three made-up regions, one within the other, around
/// latitude 0 and longitude 10. Each has `map` as its file, behind a redirect.
pub(crate) fn geofabrik(head: &str, map: &[u8]) -> Answer {
    let header = |name: &str| head.lines().find_map(|line| line.strip_prefix(name));
    let region = |(id, parent, name, reach): (&str, Option<&str>, &str, f64)| {
        let ring = [(-1.0, -1.0), (1.0, -1.0), (1.0, 1.0), (-1.0, 1.0), (-1.0, -1.0)]
            .map(|(east, north)| [10.0 + east * reach, north * reach]);
        let url = format!("http://{}/{id}-latest.osm.pbf", header("host: ").unwrap());
        serde_json::json!({
            "type": "Feature",
            "properties": {"id": id, "parent": parent, "name": name, "urls": {"pbf": url}},
            "geometry": {"type": "MultiPolygon", "coordinates": [[ring]]},
        })
    };
    match head.split(' ').nth(1).unwrap() {
        "/index-v1.json" => {
            let regions = [
                ("continent", None, "Continent", 40.0),
                ("exampleland", Some("continent"), "Exampleland", 3.0),
                ("exampleland/westshire", Some("exampleland"), "xl/westshire", 1.0),
            ];
            Answer::new(
                200,
                serde_json::json!({"type": "FeatureCollection", "features": regions.map(region)}).to_string(),
            )
        }
        "/dated" => match header("range: bytes=").map(|range| range.trim_end_matches('-').parse::<usize>().unwrap()) {
            Some(from) => {
                let headers = format!("Content-Range: bytes {from}-{}/{}\r\n", map.len() - 1, map.len());
                Answer { headers, ..Answer::new(206, &map[from..]) }
            }
            None => Answer::new(200, map),
        },
        "/dated.md5" => Answer::new(200, format!("{:x}  dated\n", md5::compute(map))),
        path if path.contains(".md5") => Answer::new(200, format!("{:x}  latest\n", md5::compute("an earlier file"))),
        _ => Answer { headers: "Location: /dated\r\n".into(), ..Answer::new(302, "") },
    }
}
