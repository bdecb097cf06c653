//! Makes a gazetteer of a map's records: sorts houses and ways into streets, and finds the town of each.

use std::collections::{BTreeMap, HashMap};

use rayon::prelude::*;
use rstar::{RTree, primitives::GeomWithData};

use super::{
    extract::{self, Address, Records, Text},
    gazetteer::{Gazetteer, Postcode, Street},
    houses::{House, Number, Source, Suffix, most_central},
    names::{Names, StreetId},
    towns::{Outline, Rank, TownId, Towns},
    words::{plain_key, short_key, words},
};
use crate::travel::{Bounds, Point};

/// Ways and houses of one name are one street if they lie in squares of this side that touch.
const SQUARE_KM: f64 = 0.3;
/// An interpolation line that would make more houses than this is a mapping mistake.
const MOST_ON_A_LINE: u32 = 1000;

/// All that bears one name, wherever it is.
#[derive(Default)]
struct SameName<'a> {
    ways: Vec<&'a (extract::Way, Vec<Point>)>,
    /// Each with its address and its district.
    houses: Vec<(House, &'a Address, Option<TownId>)>,
}

impl Gazetteer {
    pub fn new(records: &Records) -> Self {
        let (names, streets, houses) = (Names::new(BTreeMap::new()), Vec::new(), Vec::new());
        let mut all =
            Self { names, streets, houses, towns: towns(records), has_towns: false, postcodes: postcodes(records) };
        let mut names: BTreeMap<String, Vec<(StreetId, bool)>> = BTreeMap::new();
        for same_name in all.same_name(records).into_values() {
            let has_road = !same_name.ways.is_empty();
            for mut part in same_name.into_streets() {
                let id = StreetId::new(all.streets.len());
                let of_ways = part
                    .ways
                    .iter()
                    .flat_map(|(way, _)| &way.names)
                    .map(|(name, is_current)| (name.as_str(), *is_current));
                let of_houses = part.houses.iter().map(|(_, address, _)| (street_name(&address.street), true));
                let mut own: Vec<_> = of_ways.chain(of_houses).collect();
                let name = own.first().map(|&(name, _)| name.to_owned()).unwrap_or_default();
                own.sort_unstable_by_key(|&(name, is_current)| (name, !is_current));
                own.dedup_by_key(|(name, _)| *name);
                for (name, is_current) in own {
                    names.entry(name.to_owned()).or_default().push((id, is_current));
                }
                all.add_street(name, &mut part, has_road);
            }
        }
        all.find_towns_of_streets();
        Self { names: Names::new(names), has_towns: all.towns.has_any(), ..all }
    }

    /// The ways and houses of each short key.
    fn same_name<'a>(&mut self, records: &'a Records) -> BTreeMap<String, SameName<'a>> {
        let (mut by_name, mut towns, mut codes) =
            (HashMap::<&str, SameName<'a>>::new(), HashMap::new(), HashMap::new());
        for way in records.ways.iter().filter(|(_, line)| !line.is_empty()) {
            by_name.entry(&way.0.names[0].0).or_default().ways.push(way);
        }
        let mut add = |address: &'a Address, numbers: Vec<(u32, Suffix, Source)>, at: Point| {
            let [town, suburb] = [&address.town, &address.suburb].map(|name: &'a Text| {
                *towns
                    .entry(name.as_str())
                    .or_insert_with(|| name.contains(char::is_alphabetic).then(|| self.towns.add(name, &[])))
            });
            town.inspect(|&town| self.towns.all[town].is_postal = true);
            let postcode =
                *codes.entry(address.postcode.as_str()).or_insert_with_key(|code| self.postcode(&postcode_key(code)));
            let [town, postcode] =
                [town.map(TownId::index), postcode].map(|at| at.map_or(House::UNTAGGED, |at| at as u32));
            let house =
                |(number, suffix, source)| (House { at, number, suffix, source, town, postcode }, address, suburb);
            if !address.street.is_empty() {
                by_name.entry(street_name(&address.street)).or_default().houses.extend(numbers.into_iter().map(house));
            }
        };
        for (address, at) in &records.houses {
            add(address, Number::all_in(&address.number), *at);
        }
        for (rule, line) in &records.interpolations {
            let ends: Vec<_> = line
                .iter()
                .enumerate()
                .filter_map(|(at, (_, house))| Some((at, &records.houses[(*house)?].0)))
                .collect();
            for pair in ends.windows(2) {
                let address = [pair[0].1, pair[1].1]
                    .into_iter()
                    .find(|address| !address.street.is_empty())
                    .unwrap_or(&rule.address);
                let numbers =
                    [pair[0].1, pair[1].1].map(|end| Number::all_in(&end.number).first().map(|&(number, ..)| number));
                let points: Vec<Point> = line[pair[0].0..=pair[1].0].iter().map(|&(point, _)| point).collect();
                for (number, at) in spread(&rule.step, numbers, &points).unwrap_or_default() {
                    let source = if numbers.contains(&Some(number)) { Source::OWN } else { Source::IMPLIED };
                    add(address, vec![(number, Suffix::default(), source)], at);
                }
            }
        }
        let mut by_key: BTreeMap<String, SameName<'a>> = BTreeMap::new();
        for (name, same_name) in by_name.into_iter().collect::<BTreeMap<_, _>>() {
            let all = by_key.entry(short_key(&words(name))).or_default();
            all.ways.extend(same_name.ways);
            all.houses.extend(same_name.houses);
        }
        by_key
    }

    fn add_street(&mut self, name: String, part: &mut SameName<'_>, has_road: bool) {
        part.houses.sort_by_key(|(house, ..)| (house.number, house.suffix));
        let on_road: Vec<Point> = part.ways.iter().flat_map(|(_, line)| line).copied().collect();
        let points =
            if on_road.is_empty() { part.houses.iter().map(|(house, ..)| house.at).collect() } else { on_road };
        let centre = Bounds::around(points.iter().copied()).unwrap_or_default().centre();
        let halfway = part
            .ways
            .iter()
            .flat_map(|(_, line)| line.windows(2))
            .map(|ends| ends[0].towards(ends[1], centre.share_along(ends[0], ends[1])));
        let middle =
            points.into_iter().chain(halfway).min_by(|a, b| (*a - centre).length().total_cmp(&(*b - centre).length()));

        let mut towns: Vec<_> = part
            .houses
            .iter()
            .map(|(house, ..)| house.town)
            .filter(|&town| town != House::UNTAGGED)
            .map(|town| TownId::new(town as usize))
            .collect();
        towns.sort_unstable();
        let town = towns.chunk_by(|a, b| a == b).max_by_key(|same| same.len()).map(|same| same[0]);
        towns.extend(part.houses.iter().filter_map(|&(.., suburb)| suburb));
        towns.sort_unstable();
        towns.dedup();
        let of_ways = part
            .ways
            .iter()
            .filter(|(way, _)| !way.postcode.is_empty())
            .filter_map(|(way, _)| self.postcode(&postcode_key(&way.postcode)));
        let mut postcodes: Vec<u32> = of_ways
            .map(|at| at as u32)
            .chain(part.houses.iter().map(|(house, ..)| house.postcode))
            .filter(|&at| at != House::UNTAGGED)
            .collect();
        postcodes.sort_unstable();
        postcodes.dedup();

        let houses = self.houses.len() as u32..(self.houses.len() + part.houses.len()) as u32;
        self.houses.extend(part.houses.iter().map(|&(house, ..)| house));
        let is_outlier = has_road && part.ways.is_empty() && part.houses.len() == 1;
        self.streets.push(Street {
            name,
            middle: middle.unwrap_or(centre),
            houses,
            town,
            towns,
            postcodes,
            is_outlier,
        });
    }

    /// A street whose houses name no town is in the municipality around it, or in that of a street nearby, or in the
    /// town whose centre is nearest for its size.
    fn find_towns_of_streets(&mut self) {
        let towns = || TownId::all(self.towns.all.len()).zip(&self.towns.all);
        let outlines: Vec<_> = towns()
            .flat_map(|(id, town)| {
                town.outlines.iter().filter(|outline| outline.is_municipal).map(move |outline| (id, outline))
            })
            .collect();
        let centres = towns().flat_map(|(id, town)| {
            town.centres
                .iter()
                .filter(|(_, rank)| *rank >= Rank::Village)
                .map(move |&(at, rank)| GeomWithData::new(<[f64; 2]>::from(at), (id, at, rank)))
        });
        let centres = RTree::bulk_load(centres.collect());
        let tagged = self.streets.iter().filter_map(|street| {
            Some(GeomWithData::new(<[f64; 2]>::from(street.middle), (street.town?, street.middle)))
        });
        let tagged = RTree::bulk_load(tagged.collect());
        self.streets.par_iter_mut().filter(|street| street.town.is_none()).for_each(|street| {
            let at = street.middle;
            let around = outlines
                .iter()
                .filter(|(_, outline)| outline.contains(at))
                .min_by(|a, b| a.1.bounds.size().length().total_cmp(&b.1.bounds.size().length()));
            let nearby = || {
                tagged
                    .nearest_neighbor(at.into())
                    .map(|street| street.data)
                    .filter(|(_, middle)| middle.ground_km_to(at) < 0.7)
            };
            let nearest = || {
                let reaches = centres
                    .nearest_neighbor_iter(at.into())
                    .take(30)
                    .map(|centre| (centre.data.1.ground_km_to(at) / centre.data.2.reach_km(), centre.data.0));
                reaches.filter(|&(share, _)| share <= 1.0).min_by(|a, b| a.0.total_cmp(&b.0))
            };
            street.town = around
                .map(|&(town, _)| town)
                .or_else(|| nearby().map(|(town, _)| town))
                .or_else(|| nearest().map(|(_, town)| town));
        });
    }
}

impl SameName<'_> {
    /// The parts that hang together.
    fn into_streets(self) -> Vec<Self> {
        let Some(first) =
            self.ways.first().map(|(_, line)| line[0]).or(self.houses.first().map(|(house, ..)| house.at))
        else {
            return Vec::new();
        };
        let side = SQUARE_KM / first.ground_scale();
        let square = |point: Point| [point.x, point.y].map(|km| (km / side).floor() as i32);
        // Each square that something lies in, with the street that it belongs to.
        let mut squares: HashMap<[i32; 2], Option<usize>> =
            self.houses.iter().map(|(house, ..)| (square(house.at), None)).collect();
        for (_, line) in &self.ways {
            for (&from, &to) in line.iter().zip(line[1..].iter().chain(line.last())) {
                let steps = ((to - from).length() / side).min(1000.0) as u32 + 1;
                squares.extend(
                    (0..steps).map(|step| (square(from.towards(to, f64::from(step) / f64::from(steps))), None)),
                );
            }
        }
        let mut streets: Vec<Self> = Vec::new();
        let mut street_at = |point: Point, streets: &mut Vec<Self>| {
            if let Some(&Some(known)) = squares.get(&square(point)) {
                return known;
            }
            let mut stack = vec![square(point)];
            while let Some([x, y]) = stack.pop() {
                if let Some(street @ None) = squares.get_mut(&[x, y]) {
                    *street = Some(streets.len());
                    stack.extend((-1..=1).flat_map(|east| (-1..=1).map(move |north| [x + east, y + north])));
                }
            }
            streets.push(Self::default());
            streets.len() - 1
        };
        for way in self.ways {
            let street = street_at(way.1[0], &mut streets);
            streets[street].ways.push(way);
        }
        for house in self.houses {
            let street = street_at(house.0.at, &mut streets);
            streets[street].houses.push(house);
        }
        streets
    }
}

/// Some mappers put a building's name before the street's.
fn street_name(tag: &str) -> &str {
    tag.rsplit(',').next().unwrap_or(tag).trim()
}

fn postcode_key(tag: &str) -> String {
    plain_key(&words(tag.split([';', ',']).next().unwrap_or_default()))
}

/// The numbers from one end of an interpolation line to the other, each at its share of the line's length.
fn spread(step: &str, [first, last]: [Option<u32>; 2], line: &[Point]) -> Option<Vec<(u32, Point)>> {
    let (first, last) = (first?, last?);
    let step = match step {
        "odd" | "even" => 2,
        "all" => 1,
        other => other.parse::<usize>().ok().filter(|&step| step > 0)?,
    };
    let length: f64 = line.windows(2).map(|ends| (ends[1] - ends[0]).length()).sum();
    let at = |number: u32| {
        let mut left = length * f64::from(number.abs_diff(first)) / f64::from(last.abs_diff(first));
        let found = line.windows(2).find_map(|ends| {
            let piece = (ends[1] - ends[0]).length();
            left -= piece;
            (left < 0.0).then(|| ends[1].towards(ends[0], -left / piece))
        });
        found.unwrap_or(line[line.len() - 1])
    };
    let numbers = (first.min(last)..=first.max(last)).step_by(step);
    (1..=MOST_ON_A_LINE).contains(&last.abs_diff(first)).then(|| numbers.map(|number| (number, at(number))).collect())
}

fn towns(records: &Records) -> Towns {
    let mut towns = Towns::default();
    for (area, at) in records.centres.iter().filter(|(area, _)| !area.name.is_empty()) {
        let town = towns.add(&area.name, &area.other_names);
        towns.all[town].centres.extend(area.rank.map(|rank| (*at, rank)));
    }
    for (area, sides) in records.boundaries.iter().filter(|(area, _)| !area.name.is_empty()) {
        let (town, is_municipal) = (towns.add(&area.name, &area.other_names), matches!(area.admin_level, Some(7 | 8)));
        let outline = |bounds| Outline { sides: sides.clone(), bounds, is_municipal };
        towns.all[town].outlines.extend(Bounds::around(sides.iter().flatten().copied()).map(outline));
    }
    towns
}

fn postcodes(records: &Records) -> Vec<Postcode> {
    let houses = records.houses.iter().map(|(address, at)| (address.postcode.as_str(), *at));
    let ways = records.ways.iter().filter_map(|(way, line)| Some((way.postcode.as_str(), *line.get(line.len() / 2)?)));
    let centres = records.centres.iter().map(|(area, at)| (area.postcode.as_str(), *at));
    let areas = records.boundaries.iter().filter_map(|(area, sides)| {
        Some((area.postcode.as_str(), Bounds::around(sides.iter().flatten().copied())?.centre()))
    });
    let mut by_text: BTreeMap<&str, Vec<Point>> = BTreeMap::new();
    for (text, at) in houses.chain(ways).chain(centres).chain(areas).filter(|(text, _)| !text.is_empty()) {
        by_text.entry(text.split([';', ',']).next().unwrap_or(text).trim()).or_default().push(at);
    }
    let mut by_key: BTreeMap<String, (&str, Vec<Point>)> = BTreeMap::new();
    for (text, points) in by_text {
        by_key.entry(postcode_key(text)).or_insert((text, Vec::new())).1.extend(points);
    }
    let postcode = |(key, (text, points)): (String, (&str, Vec<Point>))| {
        Some(Postcode { key, text: text.to_owned(), centre: most_central(&points, |&point| point)? })
    };
    by_key.into_iter().filter(|(key, _)| key.len() >= 3).filter_map(postcode).collect()
}
