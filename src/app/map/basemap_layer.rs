//! The street map under a board's drawing.
//!
//! A thread draws it square by square at exactly the scale in view, so a frame only lays out a few pictures, however
//! large the city. Until a square is ready, those of other scales stand in.

use std::{
    collections::HashMap,
    sync::{Arc, Mutex, PoisonError},
};

use crossbeam_channel::Sender;
use egui::{Color32, ColorImage, Context, Painter, Rect, Shape, TextureHandle, TextureOptions, pos2};

use super::{
    camera::Projection,
    labels::{self, StreetName},
    raster::{self, SIDE, Square},
    style::MapStyle,
};
use crate::{app::waker::waker, background::Job, travel::streets::Basemap};

/// How many squares are kept beyond those in sight. Each takes a quarter of a megabyte.
const SPARE: usize = 128;

pub(super) struct BasemapLayer {
    basemap: Arc<Basemap>,
    style: &'static MapStyle,
    /// The squares to draw, the most urgent last.
    wanted: Arc<Mutex<Vec<Square>>>,
    /// The thread waits for this, and ends when it is dropped.
    wake: Sender<()>,
    /// Without it the map stays plain, and everything on it still works.
    drawn: Option<Job<(Square, ColorImage, Vec<StreetName>)>>,
    pictures: HashMap<Square, Picture>,
    last_scale: Option<f64>,
    /// Whether every square in sight was ready in the last frame.
    pub is_whole: bool,
}

struct Picture {
    texture: TextureHandle,
    names: Vec<StreetName>,
    /// The last frame in which it was wanted.
    used: u64,
}

impl BasemapLayer {
    pub fn new(ctx: &Context, basemap: Arc<Basemap>, style: &'static MapStyle) -> Self {
        let (wake, wakes) = crossbeam_channel::bounded(1);
        let wanted: Arc<Mutex<Vec<Square>>> = Arc::default();
        let (queue, map) = (wanted.clone(), basemap.clone());
        let drawn = Job::streaming("map", waker(ctx), move |deliver| {
            let next = || queue.lock().unwrap_or_else(PoisonError::into_inner).pop();
            // A frame that comes while a square is being drawn asks for it again.
            let mut last = None;
            while wakes.recv().is_ok() {
                for square in std::iter::from_fn(next).filter(|&square| last.replace(square) != Some(square)) {
                    let Some(image) = raster::draw(&map, square, style) else { continue };
                    if !deliver((square, image, labels::street_names(&map, square))) {
                        return;
                    }
                }
            }
        })
        .ok();
        Self { basemap, style, wanted, wake, drawn, pictures: HashMap::new(), last_scale: None, is_whole: false }
    }

    pub fn is_of(&self, basemap: &Arc<Basemap>, style: &MapStyle) -> bool {
        Arc::ptr_eq(&self.basemap, basemap) && self.style == style
    }

    pub fn paint(&mut self, painter: &Painter, projection: &Projection) {
        let (ctx, visible) = (painter.ctx(), projection.visible());
        let frame = ctx.cumulative_pass_nr();
        for (square, image, names) in self.drawn.iter().flat_map(|job| job.results().try_iter()) {
            let texture = ctx.load_texture("streets", image, TextureOptions::LINEAR);
            self.pictures.insert(square, Picture { texture, names, used: frame });
        }
        let squares: Vec<_> = Square::covering(visible, projection.scale, projection.pixels_per_point).collect();
        self.ask(ctx, projection);
        self.is_whole = squares.iter().all(|square| self.pictures.contains_key(square));

        let mut shown = squares;
        if !self.is_whole {
            shown = self.pictures.keys().copied().filter(|square| square.bounds().meets(visible)).collect();
            let misfit = |square: &Square| (square.scale() / projection.scale).ln().abs();
            shown.sort_by(|a, b| misfit(b).total_cmp(&misfit(a)).then(a.cmp(b)));
        }
        let whole = Rect::from_min_max(pos2(0.0, 0.0), pos2(1.0, 1.0));
        for square in shown {
            painter.image(
                self.pictures[&square].texture.id(),
                projection.rect_of(square.bounds()),
                whole,
                Color32::WHITE,
            );
        }
    }

    /// The names of the districts and streets in sight, clear of `taken`.
    pub fn lettering(&self, painter: &Painter, projection: &Projection, taken: Vec<Rect>) -> Vec<Shape> {
        let squares = Square::covering(projection.visible(), projection.scale, projection.pixels_per_point);
        let names = squares.filter_map(|square| self.pictures.get(&square)).flat_map(|picture| &picture.names);
        labels::shapes(painter, projection, self.style, self.basemap.localities(), names.collect(), taken)
    }

    /// Asks for what is in sight, the middle first, then for a ring around it. Forgets what has long been out of use.
    fn ask(&mut self, ctx: &Context, projection: &Projection) {
        // While the view zooms, no exact scale lasts long enough to be worth drawing.
        let is_zooming =
            self.last_scale.replace(projection.scale).is_some_and(|last| last.to_bits() != projection.scale.to_bits());
        let scale = if is_zooming { projection.scale.log2().floor().exp2() } else { projection.scale };
        if is_zooming {
            ctx.request_repaint();
        }
        let (visible, frame) = (projection.visible(), ctx.cumulative_pass_nr());
        let ring = f64::from(SIDE) / 3.0 / (scale * f64::from(projection.pixels_per_point));
        let mut wanted: Vec<_> = Square::covering(visible.grown(ring), scale, projection.pixels_per_point).collect();
        let most = wanted.len() + SPARE;
        wanted.retain(|square| self.pictures.get_mut(square).map(|picture| picture.used = frame).is_none());
        wanted.sort_by_cached_key(|square| {
            let off_centre = (square.bounds().centre() - visible.centre()).length() * scale;
            (square.bounds().meets(visible), -off_centre as i64)
        });
        *self.wanted.lock().unwrap_or_else(PoisonError::into_inner) = wanted;
        // The channel is full only if the thread has been woken already.
        self.wake.try_send(()).ok();

        if self.pictures.len() > most {
            let mut ages: Vec<_> = self.pictures.iter().map(|(&square, picture)| (picture.used, square)).collect();
            ages.sort_unstable();
            for (_, square) in ages.iter().take(ages.len() - most).filter(|(used, _)| *used < frame) {
                self.pictures.remove(square);
            }
        }
    }
}
