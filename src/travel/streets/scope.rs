//! Which part of an extract is kept. A region is far larger than the area that one team serves.

use crate::travel::{Bounds, Point};

/// An extract of up to this many bytes is kept whole, since that takes a moment.
const SMALL: u64 = 4 << 20;
/// Every road is kept this far around the places.
const MARGIN_KM: f64 = 10.0;
/// A place that is nearer than this to the edge of what is kept widens it.
const LEAST_MARGIN_KM: f64 = 4.0;
/// Main roads are kept this much further, for the way round a lake or to the next bridge.
const MAIN_ROADS_KM: f64 = 30.0;
/// An area's sides lie on a grid of this many kilometres of the chart, so that similar days ask for the same one.
const GRID: f64 = 5.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::travel) struct Scope {
    /// `None` for the whole extract.
    pub area: Option<Bounds>,
    /// The area that the extract was cut to, if it says.
    extent: Option<Bounds>,
}

impl Scope {
    pub const WHOLE: Self = Self { area: None, extent: None };

    /// What to keep of an extract for a day at `places`. If none of them is on it, that is its middle.
    pub fn new(bytes: u64, extent: Option<Bounds>, places: &[Point]) -> Self {
        let extent = extent.filter(|extent| extent.size().x * extent.size().y > 0.0);
        let on_it = places.iter().copied().filter(|&place| extent.is_none_or(|extent| extent.contains(place)));
        let needed = Bounds::around(on_it).or_else(|| Bounds::around(extent.map(Bounds::centre)));
        let area = needed.map(|needed| {
            let Bounds { min, max } = needed.grown_by_km(MARGIN_KM);
            let [min, max] = [min, max].map(|corner| corner * GRID.recip());
            Bounds {
                min: Point::new(min.x.floor(), min.y.floor()) * GRID,
                max: Point::new(max.x.ceil(), max.y.ceil()) * GRID,
            }
        });
        let is_part = |area: &Bounds| bytes > SMALL && extent.is_none_or(|extent| !area.encloses(extent));
        Self { area: area.filter(is_part), extent }
    }

    /// Whether keeping more would be of no use to these places.
    pub fn covers(&self, places: &[Point]) -> bool {
        let Some(area) = self.area else { return true };
        let on_it = places.iter().copied().filter(|&place| self.extent.is_none_or(|extent| extent.contains(place)));
        Bounds::around(on_it).is_none_or(|needed| area.encloses(needed.grown_by_km(LEAST_MARGIN_KM)))
    }

    /// Where main roads are kept.
    pub fn surroundings(&self) -> Option<Bounds> {
        self.area.map(|area| area.grown_by_km(MAIN_ROADS_KM))
    }

    /// Its name in the cache.
    pub fn name(&self) -> String {
        self.area
            .map_or("all.roads".into(), |Bounds { min, max }| format!("{}_{}_{}_{}.roads", min.x, min.y, max.x, max.y))
    }

    /// The part of the same extract that has this name in the cache.
    pub fn named(&self, name: &str) -> Option<Self> {
        let area = match name.strip_suffix(".roads")? {
            "all" => None,
            sides => {
                let sides: Vec<f64> = sides.split('_').map(|side| side.parse().ok()).collect::<Option<_>>()?;
                let [west, south, east, north] = sides.try_into().ok()?;
                Some(Bounds { min: Point::new(west, south), max: Point::new(east, north) })
            }
        };
        Some(Self { area, ..*self })
    }
}
