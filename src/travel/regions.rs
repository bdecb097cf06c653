//! The regions whose extracts Geofabrik publishes, from its index in the format `index-v1.json`.

use std::collections::HashMap;

use serde::Deserialize;

use super::{
    Bounds, Point,
    addresses::{address_key, in_title_case},
    http::Client,
    monitor::{Halt, ProgressMonitor},
};

const GEOFABRIK: &str = "https://download.geofabrik.de/index-v1.json";
/// A region has to hold this share of the places, so that one mistyped coordinate does not call for a continent.
const MOST_PLACES: f64 = 0.95;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Region {
    pub id: String,
    pub name: String,
    /// The name of the region that it is a part of.
    pub within: Option<String>,
    /// Where its `.osm.pbf` file is.
    pub url: String,
    /// Its ISO 3166 codes.
    codes: Vec<String>,
    rings: Vec<Vec<Point>>,
}

/// The smallest first.
#[derive(Clone, Debug)]
pub(crate) struct Regions(Vec<Region>);

#[derive(Deserialize)]
struct Index {
    features: Vec<Feature>,
}

#[derive(Deserialize)]
struct Feature {
    properties: Properties,
    geometry: Option<Geometry>,
}

#[derive(Deserialize)]
struct Properties {
    id: String,
    parent: Option<String>,
    name: String,
    #[serde(default)]
    urls: HashMap<String, String>,
    #[serde(default, rename = "iso3166-1:alpha2")]
    countries: Vec<String>,
    #[serde(default, rename = "iso3166-2")]
    states: Vec<String>,
}

/// Longitude first.
#[derive(Deserialize)]
#[serde(tag = "type", content = "coordinates")]
enum Geometry {
    Polygon(Vec<Vec<[f64; 2]>>),
    MultiPolygon(Vec<Vec<Vec<[f64; 2]>>>),
}

impl Properties {
    /// Some names hold a line break for Geofabrik's own pages, and some are only an id, such as `us/new-york`.
    fn name(&self) -> String {
        match self.name.rsplit_once('/') {
            Some((_, last)) if !self.name.contains(|letter: char| letter.is_uppercase() || letter == ' ') => {
                in_title_case(&last.replace('-', " "))
            }
            _ => self.name.replace("<br />", " "),
        }
        .replace(char::is_control, " ")
    }
}

impl Region {
    fn contains(&self, point: Point) -> bool {
        point.is_inside(self.rings.iter().flat_map(|ring| ring.windows(2)).map(|ends| [ends[0], ends[1]]))
    }

    /// In square kilometres of the chart. One with no outline counts as the largest.
    fn size(&self) -> f64 {
        let of_ring = |ring: &Vec<Point>| ring.windows(2).map(|ends| ends[0].cross(ends[1])).sum::<f64>().abs() / 2.0;
        if self.rings.is_empty() { f64::INFINITY } else { self.rings.iter().map(of_ring).sum() }
    }
}

impl Regions {
    /// Where the index is: at Geofabrik, unless `FIELDBOARD_MAP_INDEX` names a mirror.
    pub fn usual_url() -> String {
        std::env::var("FIELDBOARD_MAP_INDEX").ok().filter(|url| !url.is_empty()).unwrap_or_else(|| GEOFABRIK.into())
    }

    /// `goes_on` is asked now and then whether to go on.
    pub fn fetch(url: &str, goes_on: &(dyn Fn(f32) -> bool + Sync)) -> Result<Self, String> {
        let client = Client::public("map server", url);
        let reply = client.get("", ProgressMonitor::new(goes_on)).map_err(Halt::into_words)?;
        let index: Index = serde_json::from_slice(&reply.body).map_err(|_| {
            client.failure(&format!("did not send a list of regions (HTTP {})", reply.status)).into_words()
        })?;
        let names: HashMap<_, _> =
            index.features.iter().map(|feature| (feature.properties.id.clone(), feature.properties.name())).collect();
        let region = |Feature { mut properties, geometry }| {
            let rings = match geometry {
                Some(Geometry::Polygon(rings)) => rings,
                Some(Geometry::MultiPolygon(polygons)) => polygons.concat(),
                None => Vec::new(),
            };
            Some(Region {
                name: properties.name(),
                within: properties.parent.and_then(|parent| names.get(&parent).cloned()),
                url: properties.urls.remove("pbf")?,
                codes: [properties.countries, properties.states].concat(),
                rings: rings
                    .iter()
                    .map(|ring| ring.iter().map(|&[east, north]| Point::from_degrees(north, east)).collect())
                    .collect(),
                id: properties.id,
            })
        };
        let mut regions: Vec<Region> = index.features.into_iter().filter_map(region).collect();
        regions.sort_by_cached_key(|region| region.size() as u64);
        Ok(Self(regions))
    }

    /// The smallest region that holds all of `places` or, if a much smaller one holds nearly all, that one. It comes
    /// with the number that it leaves out.
    pub fn covering(&self, places: &[Point]) -> Option<(&Region, usize)> {
        let (bounds, spare) =
            (Bounds::around(places.iter().copied())?, (places.len() as f64 * (1.0 - MOST_PLACES)) as usize);
        let near = self.0.iter().filter(|region| {
            Bounds::around(region.rings.iter().flatten().copied()).is_some_and(|own| own.meets(bounds))
        });
        let counted = near
            .map(|region| (region, places.iter().filter(|&&place| !region.contains(place)).take(spare + 1).count()));
        let mut fitting = counted.filter(|&(_, outside)| outside <= spare);
        let first = fitting.next()?;
        let whole = [first].into_iter().chain(fitting).find(|&(_, outside)| outside == 0);
        whole.filter(|(whole, _)| whole.size() < 30.0 * first.0.size()).or(Some(first))
    }

    /// The smallest region that most of `addresses` which name any end with, as their town, state or country.
    pub fn named_in(&self, addresses: &[&str]) -> Option<&Region> {
        let parts = |address: &&str| -> Vec<String> {
            address
                .split(',')
                .skip(1)
                .map(|part| address_key(&part.replace(|letter: char| letter.is_ascii_digit(), "")))
                .collect()
        };
        let parts: Vec<Vec<String>> = addresses.iter().take(500).map(parts).collect();
        let count = |region: &Region| {
            let name = address_key(&region.name);
            parts.iter().filter(|parts| parts.contains(&name)).count()
        };
        let counts: Vec<usize> = self.0.iter().map(count).collect();
        let most = counts.iter().copied().max().filter(|&most| most > 0)?;
        self.0.iter().zip(counts).find(|&(_, count)| count * 10 >= most * 9).map(|(region, _)| region)
    }

    /// The regions whose name or code is like `query`, then the parts of those, each the smallest first.
    pub fn search(&self, query: &str) -> Vec<&Region> {
        let query = address_key(query);
        let rank = |region: &Region| match address_key(&region.name) {
            _ if query.is_empty() => None,
            name if name == query || region.codes.iter().any(|code| address_key(code) == query) => Some(0),
            name if name.starts_with(&query) => Some(1),
            name if name.contains(&query) || address_key(&region.id).contains(&query) => Some(2),
            _ => region.within.as_deref().filter(|within| address_key(within).starts_with(&query)).map(|_| 3),
        };
        let mut found: Vec<_> = self.0.iter().filter_map(|region| Some((rank(region)?, region))).collect();
        found.sort_by_key(|&(rank, _)| rank);
        found.into_iter().map(|(_, region)| region).collect()
    }
}
