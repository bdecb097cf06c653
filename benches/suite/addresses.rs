//! How well and how fast addresses are placed.
//!
//! The arguments are an extract and a CSV file with the columns `address`, `latitude` and `longitude`, the last two
//! empty for an address that is not on the map. With none, both are generated.

use std::{collections::BTreeMap, path::Path, time::Instant};

use rand::{RngExt, SeedableRng, seq::IndexedRandom};

use super::{Outcome, print_peak_memory};
use crate::{
    solve::Random,
    travel::{
        Effort, Folders, Geocoder, Located, Position, Query, TravelSettings,
        streets::writer::{Extract, at},
    },
};

const NEAR_KM: f64 = 0.075;
const TIMED: usize = 10_000;

type Case = (String, Option<Position>);

pub(super) fn run(arguments: &[String]) -> Outcome {
    let folder = tempfile::tempdir()?;
    let (map, cases) = match arguments {
        [map, cases] => (map.clone(), read(cases)?),
        [] => generate(&folder.path().join("region.osm.pbf"))?,
        _ => return Err("expected an extract and a table of addresses, or nothing".into()),
    };
    let settings = TravelSettings { streets: Some(map), ..TravelSettings::default() };
    let look_up = |geocoder: &Geocoder, addresses: &[String]| {
        let queries: Vec<_> =
            addresses.iter().map(|address| Query { address, needs_place: true, is_work: true }).collect();
        let began = Instant::now();
        (geocoder.look_up(&queries, &settings, Effort::PATIENT), began.elapsed())
    };
    let geocoder = Geocoder::new(Folders::under(folder.path()));
    let (first, time) = look_up(&geocoder, &["-".into()]);
    first.map_fault.map_or(Ok(()), Err)?;
    println!(
        "reading the addresses: {time:.2?}, then {:.2?} from the cache",
        look_up(&Geocoder::new(Folders::under(folder.path())), &["-".into()]).1
    );

    // Trailing spaces keep an address that comes round again from being known already.
    let many: Vec<String> = cases
        .iter()
        .cycle()
        .take(TIMED)
        .enumerate()
        .map(|(at, (address, _))| format!("{address} {}", " ".repeat(at / cases.len())))
        .collect();
    println!("{TIMED} addresses: {:.2?}", look_up(&geocoder, &many).1);

    let addresses: Vec<String> = cases.iter().map(|(address, _)| address.clone()).collect();
    let (mut near, mut wrongly_exact, mut invented, mut kinds) = (0, 0, 0, BTreeMap::new());
    for ((address, truth), finding) in cases.iter().zip(look_up(&geocoder, &addresses).0.findings.iter().flatten()) {
        let km = finding.found.as_ref().zip(*truth).map(|(found, truth)| found.position.km_to(truth));
        let (is_near, located) =
            (km.is_some_and(|km| km <= NEAR_KM), finding.found.as_ref().map(|found| found.located));
        near += usize::from(is_near);
        wrongly_exact += usize::from(located == Some(Located::Exact) && !is_near);
        invented += usize::from(truth.is_none() && located.is_some());
        *kinds.entry(located.map_or("unplaced", Located::word)).or_insert(0) += 1;
        if !is_near && (truth.is_some() || located.is_some()) && !arguments.is_empty() {
            println!("  {address}: {located:?}, {km:.3?} km off; {}", finding.doubt.as_deref().unwrap_or("no doubt"));
        }
    }
    let on_map = cases.iter().filter(|(_, truth)| truth.is_some()).count();
    println!("within 75 m: {near} of {on_map}; exact and further off: {wrongly_exact}; {kinds:?}");
    println!("placed though not on the map: {invented} of {}", cases.len() - on_map);
    print_peak_memory();
    Ok(())
}

fn read(path: &str) -> Result<Vec<Case>, csv::Error> {
    let case = |(address, latitude, longitude): (String, Option<f64>, Option<f64>)| {
        (address, latitude.zip(longitude).map(|(latitude, longitude)| Position::Globe { latitude, longitude }))
    };
    csv::Reader::from_path(path)?.deserialize().map(|row| row.map(case)).collect()
}

/// Ten towns of 2,000 streets of 20 houses. Their names come from one stock, so most are in several towns.
fn generate(path: &Path) -> std::io::Result<(String, Vec<Case>)> {
    const SYLLABLES: [&str; 16] =
        ["al", "ber", "dor", "en", "fal", "gru", "hel", "ing", "kor", "lin", "mär", "nes", "os", "ran", "sul", "tev"];
    const KINDS: [[&str; 2]; 4] = [["# Street", "# St"], ["Rua #", "R. #"], ["#straße", "#str."], ["#katu", "#k."]];
    let (mut random, mut extract, mut cases) = (Random::seed_from_u64(1), Extract::default(), Vec::new());
    let word = |number: usize| (0..4).map(|at| SYLLABLES[number >> (4 * at) & 15]).collect::<String>();
    for town in 0..10 {
        let (name, postcode) = (format!("T{}ton", word(town * 4099)), 10_000 + 7_000 * town);
        for (street, stock) in rand::seq::index::sample(&mut random, 8000, 2000).into_iter().enumerate() {
            let (stem, kind) = (word(stock * 7), KINDS[stock % 4]);
            let (east, north) = (20.0 * town as f64 + 0.4 * (street % 20) as f64, 0.1 * (street / 20) as f64);
            let ends = [0.0, 0.3].map(|along| extract.node(at(east + along, north), ""));
            let [whole, short] = kind.map(|kind| kind.replace('#', &stem));
            extract.way(&ends, &format!("highway=residential,name={whole}"));
            for number in 1..=20 {
                let place = at(east + 0.015 * f64::from(number), north + if number % 2 == 0 { 0.02 } else { -0.02 });
                extract.node(
                    place,
                    &format!("addr:street={whole},addr:housenumber={number},addr:postcode={postcode},addr:city={name}"),
                );
                if random.random_ratio(1, 40) {
                    let slipped = kind[0].replace(
                        '#',
                        &stem
                            .chars()
                            .enumerate()
                            .filter(|&(at, _)| at != 5)
                            .map(|(_, letter)| letter)
                            .collect::<String>(),
                    );
                    let forms = [
                        format!("{whole} {number}, {name}"),
                        format!("{number} {short}, {postcode} {name}"),
                        format!("{} {number} B 4, {postcode}", whole.replace('ä', "a").to_uppercase()),
                        format!("Acme Ltd, {short} {number}, 2nd floor, {name}"),
                        format!("{slipped} {number}, {name}"),
                    ];
                    cases.extend(forms.choose(&mut random).map(|form| (form.clone(), Some(place))));
                }
            }
        }
    }
    std::fs::write(path, extract.bytes())?;
    println!("a generated region of 20,000 streets and 400,000 houses");
    Ok((path.display().to_string(), cases))
}
