//! Writes small `.osm.pbf` files, so that tests and benchmarks go through the real reader.

use std::collections::HashMap;

use crate::travel::Position;

/// Elements per block, as real extracts have it.
const BLOCK: usize = 8000;

/// An extract being put together. Tags are written `key=value,key=value`, and ids count from 1.
#[derive(Default)]
pub(crate) struct Extract {
    nodes: Vec<(Position, String)>,
    ways: Vec<(Vec<i64>, String)>,
    relations: Vec<(Vec<Member>, String)>,
}

/// A relation's member, with its role.
#[derive(Clone, Copy)]
pub(crate) enum Member {
    Node(&'static str, i64),
    Way(&'static str, i64),
}

/// A protocol buffer message.
#[derive(Default)]
struct Message(Vec<u8>);

#[derive(Default)]
struct Strings(HashMap<String, u64>);

/// The position that many kilometres east and north of a point on the equator, where the chart is true to scale.
pub(crate) fn at(east: f64, north: f64) -> Position {
    let degrees = |km: f64| ((km / crate::travel::place::EARTH_KM).to_degrees() * 1e7).round() / 1e7;
    Position::Globe { latitude: degrees(north), longitude: 10.0 + degrees(east) }
}

impl Extract {
    pub fn node(&mut self, position: Position, tags: &str) -> i64 {
        self.nodes.push((position, tags.into()));
        self.nodes.len() as i64
    }

    pub fn way(&mut self, nodes: &[i64], tags: &str) -> i64 {
        self.ways.push((nodes.into(), tags.into()));
        self.ways.len() as i64
    }

    pub fn relation(&mut self, members: &[Member], tags: &str) {
        self.relations.push((members.into(), tags.into()));
    }

    /// The file, made longer than `length` by a block that readers skip.
    #[cfg(test)]
    pub fn padded_to(&self, length: usize) -> Vec<u8> {
        [self.bytes(), blob("Padding", &Message(vec![0; length]))].concat()
    }

    pub fn bytes(&self) -> Vec<u8> {
        let mut file = blob("OSMHeader", &Message::default().bytes(4, b"OsmSchema-V0.6"));
        blocks(&mut file, 1, &self.nodes, |id, position, _| {
            let (Position::Globe { latitude: y, longitude: x } | Position::Plane { x, y }) = *position;
            let units = |degrees: f64| zigzag((degrees * 1e7).round() as i64);
            Message::default().number(1, zigzag(id)).number(8, units(y)).number(9, units(x))
        });
        blocks(&mut file, 3, &self.ways, |id, nodes, _| {
            Message::default().number(1, id as u64).packed(8, deltas(nodes))
        });
        blocks(&mut file, 4, &self.relations, |id, members, strings| {
            let ids: Vec<_> = members.iter().map(|&(Member::Node(_, id) | Member::Way(_, id))| id).collect();
            let roles = members.iter().map(|&(Member::Node(role, _) | Member::Way(role, _))| strings.id(role));
            let kinds = members.iter().map(|member| u64::from(matches!(member, Member::Way(..))));
            Message::default().number(1, id as u64).packed(8, roles).packed(9, deltas(&ids)).packed(10, kinds)
        });
        file
    }
}

fn blocks<T>(
    file: &mut Vec<u8>,
    field: u64,
    elements: &[(T, String)],
    write: impl Fn(i64, &T, &mut Strings) -> Message,
) {
    let mut ids = 1..;
    for block in elements.chunks(BLOCK) {
        let (mut strings, mut group) = (Strings::default(), Message::default());
        strings.id("");
        for ((element, tags), id) in block.iter().zip(&mut ids) {
            let tags = tags.split(',').filter_map(|tag| tag.split_once('='));
            let (keys, values): (Vec<_>, Vec<_>) =
                tags.map(|(key, value)| (strings.id(key), strings.id(value))).unzip();
            group = group.bytes(field, &write(id, element, &mut strings).packed(2, keys).packed(3, values).0);
        }
        let mut strings: Vec<_> = strings.0.into_iter().collect();
        strings.sort_by_key(|&(_, id)| id);
        let table = strings.iter().fold(Message::default(), |table, (text, _)| table.bytes(1, text.as_bytes()));
        file.extend(blob("OSMData", &Message::default().bytes(1, &table.0).bytes(2, &group.0)));
    }
}

fn blob(kind: &str, content: &Message) -> Vec<u8> {
    let blob = Message::default().bytes(1, &content.0).0;
    let header = Message::default().bytes(1, kind.as_bytes()).number(3, blob.len() as u64).0;
    [&(header.len() as u32).to_be_bytes()[..], &header, &blob].concat()
}

fn zigzag(number: i64) -> u64 {
    ((number << 1) ^ (number >> 63)) as u64
}

fn deltas(ids: &[i64]) -> impl Iterator<Item = u64> {
    ids.iter().scan(0, |last, &id| Some(zigzag(id - std::mem::replace(last, id))))
}

impl Strings {
    fn id(&mut self, text: &str) -> u64 {
        let next = self.0.len() as u64;
        *self.0.entry(text.into()).or_insert(next)
    }
}

impl Message {
    fn varint(mut self, mut number: u64) -> Self {
        while number >= 0x80 {
            self.0.push(number as u8 | 0x80);
            number >>= 7;
        }
        self.0.push(number as u8);
        self
    }

    fn number(self, field: u64, number: u64) -> Self {
        self.varint(field << 3).varint(number)
    }

    fn bytes(self, field: u64, bytes: &[u8]) -> Self {
        let mut message = self.varint((field << 3) | 2).varint(bytes.len() as u64);
        message.0.extend(bytes);
        message
    }

    fn packed(self, field: u64, numbers: impl IntoIterator<Item = u64>) -> Self {
        self.bytes(field, &numbers.into_iter().fold(Self::default(), Self::varint).0)
    }
}
