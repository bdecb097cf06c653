//! Pictures of the map from a tile server. Nothing is fetched until the user switches them on, and then only what is
//! in sight.

mod choice;
#[cfg(test)]
mod tests;

use std::{path::PathBuf, time::Duration};

use egui::{Color32, Context, Shape, Ui};
use walkers::{
    HeaderValue, HttpOptions, HttpTiles, MaxParallelDownloads, Tile, TileId, Tiles as _,
    sources::{Attribution, TileSource},
};

use self::choice::Choice;
use super::{camera::Projection, controls};
use crate::{
    app::theme::{Palette, Tone},
    travel::{Bounds, Folders, Point, USER_AGENT, tls_config},
};

/// After this many seconds without a tile in sight, the map says why it is plain.
const PATIENCE: f64 = 4.0;
/// The view must have kept its zoom level for this many seconds before that level's tiles are asked for.
const SETTLING: f64 = 0.25;
/// Fewer than the 256 tiles that walkers remembers, or it would fetch them over and over.
const MOST_IN_SIGHT: usize = 200;

pub(super) struct Tiles {
    /// Where answers are kept for as long as their headers allow.
    cache: Option<PathBuf>,
    loader: Option<TileLoader>,
    draft: Option<Choice>,
}

struct TileLoader {
    choice: Choice,
    tiles: HttpTiles,
    /// The level being fetched.
    level: Option<u8>,
    /// The level that the view calls for, and since when.
    nearing: (u8, f64),
    /// Since when no tile has been in sight.
    bare_since: Option<f64>,
    is_whole: bool,
}

impl TileSource for Choice {
    fn tile_url(&self, tile: TileId) -> String {
        self.url_of(tile)
    }

    fn attribution(&self) -> Attribution {
        Attribution { text: "", url: "", logo_light: None, logo_dark: None }
    }
}

impl Default for Tiles {
    fn default() -> Self {
        Self { cache: Folders::of_user().cache.map(|folder| folder.join("tiles")), loader: None, draft: None }
    }
}

impl Tiles {
    pub fn shapes(&mut self, ui: &Ui, projection: &Projection, is_real: bool) -> Vec<Shape> {
        let choice = Some(Choice::load(ui.ctx())).filter(|choice| choice.is_on && is_real && choice.host().is_ok());
        self.loader = choice.map(|choice| {
            let kept = self.loader.take().filter(|loader| loader.choice == choice);
            kept.unwrap_or_else(|| TileLoader::new(ui.ctx(), choice, self.cache.clone()))
        });
        self.loader.as_mut().map(|loader| loader.cover(ui, projection)).unwrap_or_default()
    }

    /// Whether nothing beneath the tiles shows.
    pub fn is_whole(&self) -> bool {
        self.loader.as_ref().is_some_and(|loader| loader.is_whole)
    }

    /// The credit that the tiles in sight call for.
    pub fn credit(&self) -> Option<&str> {
        let loader = self.loader.as_ref().filter(|loader| loader.bare_since.is_none())?;
        Some(loader.choice.credit.trim()).filter(|credit| !credit.is_empty()).or(Some(controls::CREDIT))
    }

    pub fn trouble_ui(&mut self, ui: &mut Ui) {
        let Some((loader, since)) = self.loader.as_ref().and_then(|loader| Some((loader, loader.bare_since?))) else {
            return;
        };
        let left = since + PATIENCE - ui.input(|input| input.time);
        if left > 0.0 {
            return ui.ctx().request_repaint_after(Duration::from_secs_f64(left));
        }
        let host = loader.choice.host().unwrap_or_default();
        let words = format!("No tiles are arriving from {host}. The network may be down, or the address wrong.");
        if controls::note(ui, Tone::Warning, &words, &["Try again"]).is_some() {
            self.loader = None;
        }
    }

    pub fn open_dialog(&mut self, ctx: &Context) {
        self.draft = Some(Choice::load(ctx));
    }

    pub fn dialog_ui(&mut self, ui: &Ui, is_made_up: bool) {
        self.draft.take_if(|draft| !draft.dialog_ui(ui, is_made_up));
    }
}

impl TileLoader {
    fn new(ctx: &Context, choice: Choice, cache: Option<PathBuf>) -> Self {
        let options = HttpOptions {
            cache,
            user_agent: Some(HeaderValue::from_static(USER_AGENT)),
            max_parallel_downloads: MaxParallelDownloads(2),
            // Left to itself, walkers panics on a system that has no certificates.
            tls: tls_config(),
        };
        let tiles = HttpTiles::with_options(choice.clone(), options, ctx.clone());
        Self { choice, tiles, level: None, nearing: (0, f64::NEG_INFINITY), bare_since: None, is_whole: false }
    }

    fn cover(&mut self, ui: &Ui, projection: &Projection) -> Vec<Shape> {
        let now = ui.input(|input| input.time);
        let mut level = (projection.scale * Point::WORLD / 256.0).log2().round().clamp(0.0, 19.0) as u8;
        let is_few = |level| in_sight(projection.visible(), level).nth(MOST_IN_SIGHT).is_none();
        while !is_few(level) {
            level -= 1;
        }
        if self.nearing.0 != level {
            self.nearing = (level, now);
        }
        // Zooming out never waits, since the old level's tiles would grow in number.
        if let Some(old) = self.level.filter(|&old| old < level && now < self.nearing.1 + SETTLING) {
            level = old;
            ui.ctx().request_repaint_after(Duration::from_secs_f64(SETTLING));
        }
        self.level = Some(level);

        // Tiles are drawn to be read by themselves; here they are only the ground.
        let (palette, mut cover) = (Palette::of(ui), Vec::new());
        self.is_whole = true;
        let (tint, veil) = if palette.is_dark { (Color32::from_gray(96), 0.35) } else { (Color32::WHITE, 0.3) };
        for (tile, bounds) in in_sight(projection.visible(), level) {
            let Some(piece) = self.tiles.at(tile) else {
                self.is_whole = false;
                continue;
            };
            let (Tile::Raster(texture), rect) = (piece.tile, projection.rect_of(bounds));
            cover.push(Shape::image(texture.id(), rect, piece.uv, tint));
            cover.push(Shape::Rect(egui::epaint::RectShape::filled(rect, 0, palette.surface.gamma_multiply(veil))));
        }
        self.bare_since = cover.is_empty().then(|| self.bare_since.unwrap_or(now));
        // A failed download wakes nobody, and those queued behind it still have to be asked for.
        if self.tiles.stats().in_progress > 0 {
            ui.ctx().request_repaint_after(Duration::from_millis(500));
        }
        cover
    }
}

/// The tiles of one zoom level that meet `visible`, each with its place on the chart.
fn in_sight(visible: Bounds, zoom: u8) -> impl Iterator<Item = (TileId, Bounds)> {
    let (count, half) = (f64::from(1_u32 << zoom), Point::WORLD / 2.0);
    let side = Point::WORLD / count;
    let number = move |km: f64| ((km + half) / side).clamp(0.0, count - 1.0) as u32;
    (number(-visible.max.y)..=number(-visible.min.y)).flat_map(move |y| {
        (number(visible.min.x)..=number(visible.max.x)).map(move |x| {
            let min = Point::new(f64::from(x) * side - half, half - f64::from(y + 1) * side);
            (TileId { x, y, zoom }, Bounds { min, max: min + Point::new(side, side) })
        })
    })
}
