//! Times and lines from the user's own OSRM server.

mod client;
#[cfg(test)]
mod tests;

use std::{
    ops::Range,
    sync::atomic::{AtomicUsize, Ordering},
};

use serde::Deserialize;

use self::client::{Refusal, get};
use super::{
    Point, Position,
    http::Client,
    monitor::{Halt, ProgressMonitor},
    table::{Leg, Roads, SnapIssue, Table},
};

/// A server takes 10,000 pairs in a request unless it was set up otherwise.
const PAGE_SIDE: usize = 100;

pub(super) struct Server {
    client: Client,
    /// How many sources, and how many destinations, a request may have. It halves when the server says "too big".
    side: AtomicUsize,
}

type Grid = Vec<Vec<Option<f32>>>;

#[derive(Deserialize)]
struct Page {
    durations: Grid,
    distances: Option<Grid>,
    #[serde(default)]
    sources: Vec<Waypoint>,
    #[serde(default)]
    destinations: Vec<Waypoint>,
}

#[derive(Deserialize)]
struct Waypoint {
    /// Metres from the place to where the server put it.
    #[serde(default)]
    distance: f64,
}

#[derive(Deserialize)]
struct Routes {
    routes: Vec<Route>,
}

#[derive(Deserialize)]
struct Route {
    geometry: Geometry,
}

#[derive(Deserialize)]
struct Geometry {
    coordinates: Vec<(f64, f64)>,
}

impl Server {
    pub fn new(url: &str) -> Self {
        Self { client: Client::new("routing server", url), side: AtomicUsize::new(PAGE_SIDE) }
    }

    fn fill(
        &self,
        table: &mut Table,
        rows: Range<usize>,
        columns: Range<usize>,
        monitor: ProgressMonitor<'_>,
    ) -> Result<(), Refusal> {
        let indices = |range: Range<usize>| range.map(|index| index.to_string()).collect::<Vec<_>>().join(";");
        let path = format!(
            "table/v1/driving/{}?sources={}&destinations={}&annotations=duration,distance",
            coordinates(rows.clone().chain(columns.clone()).map(|at| table.places[at])),
            indices(0..rows.len()),
            indices(rows.len()..rows.len() + columns.len()),
        );
        let page: Page = get(&self.client, &path, monitor)?;
        let fits = |grid: &Grid| grid.len() == rows.len() && grid.iter().all(|row| row.len() == columns.len());
        if !fits(&page.durations) || !page.distances.as_ref().is_none_or(fits) {
            return Err(Refusal::Halt(self.client.failure("sent a table of the wrong size")));
        }
        for (at, waypoint) in rows.clone().zip(&page.sources).chain(columns.clone().zip(&page.destinations)) {
            let km = waypoint.distance / 1000.0;
            table.snap_issues[at] = (km > SnapIssue::BEYOND_KM).then_some(SnapIssue::FarFromRoads { km });
        }
        let size = table.places.len();
        for (row, from) in rows.enumerate() {
            for (column, to) in columns.clone().enumerate().filter(|&(_, to)| to != from) {
                let metres = page.distances.as_ref().and_then(|distances| distances[row][column]);
                let km = metres.map_or(f32::INFINITY, |metres| metres.max(0.0) / 1000.0);
                table.legs[from * size + to] =
                    page.durations[row][column].map_or(Leg::NO_WAY, |seconds| Leg { seconds: seconds.max(0.0), km });
            }
        }
        Ok(())
    }
}

impl Roads for Server {
    fn measure(&self, table: &mut Table, known: usize, monitor: ProgressMonitor<'_>) -> Result<(), Halt> {
        let places = table.places.len();
        loop {
            let side = self.side.load(Ordering::Relaxed);
            let cut =
                |all: Range<usize>| all.clone().step_by(side).map(move |first| first..(first + side).min(all.end));
            let pages: Vec<_> = [(known..places, 0..places), (0..known, known..places)]
                .into_iter()
                .flat_map(|(rows, columns)| {
                    cut(rows).flat_map(move |rows| cut(columns.clone()).map(move |columns| (rows.clone(), columns)))
                })
                .collect();
            let count = pages.len() as f32;
            let filled = pages.into_iter().enumerate().try_for_each(|(done, (rows, columns))| {
                self.fill(table, rows, columns, monitor.part(done as f32 / count, (done + 1) as f32 / count))
            });
            match filled {
                Err(Refusal::Code { code, .. }) if code == "TooBig" && side > 1 => {
                    self.side.store(side / 2, Ordering::Relaxed);
                }
                other => return other.map_err(Refusal::into_halt),
            }
        }
    }

    fn line(&self, from: Position, to: Position) -> Result<Option<Vec<Point>>, String> {
        let path = format!("route/v1/driving/{}?overview=full&geometries=geojson", coordinates([from, to].into_iter()));
        match get::<Routes>(&self.client, &path, ProgressMonitor::NONE) {
            Ok(Routes { routes }) => Ok(routes.first().map(|route| {
                let on_road = route.geometry.coordinates.iter().map(|&(east, north)| Point::from_degrees(north, east));
                std::iter::once(from.into()).chain(on_road).chain([to.into()]).collect()
            })),
            Err(Refusal::Code { code, .. }) if code == "NoRoute" || code == "NoSegment" => Ok(None),
            Err(Refusal::Code { words, .. } | Refusal::Halt(Halt::Failed(words))) => Err(words),
            Err(Refusal::Halt(Halt::Cancelled)) => Ok(None),
        }
    }

    fn is_remote(&self) -> bool {
        true
    }
}

/// Longitude first, as OSRM has it.
fn coordinates(positions: impl Iterator<Item = Position>) -> String {
    let pair = |(Position::Globe { longitude: x, latitude: y } | Position::Plane { x, y })| format!("{x:.6},{y:.6}");
    positions.map(pair).collect::<Vec<_>>().join(";")
}
