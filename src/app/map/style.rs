//! The base map's colours and widths. They are kept pale, so that the plan is the only thing with colour.

use egui::{Color32, Ui};

use crate::travel::streets::{Class, Ground};

#[derive(Debug, PartialEq, Eq)]
pub(super) struct MapStyle {
    pub land: Color32,
    built_up: Color32,
    green: Color32,
    water: Color32,
    railway: Color32,
    street: Color32,
    main_road: Color32,
    pub casing: Color32,
    pub grid: Color32,
    pub lettering: Color32,
}

const LIGHT: MapStyle = MapStyle {
    land: Color32::from_rgb(0xf3, 0xf4, 0xf0),
    built_up: Color32::from_rgb(0xe9, 0xea, 0xea),
    green: Color32::from_rgb(0xd7, 0xe8, 0xd3),
    water: Color32::from_rgb(0xbc, 0xd7, 0xec),
    railway: Color32::from_rgb(0xc4, 0xc8, 0xcf),
    street: Color32::WHITE,
    main_road: Color32::from_rgb(0xff, 0xfc, 0xf0),
    casing: Color32::from_rgb(0xd2, 0xd5, 0xda),
    grid: Color32::from_rgb(0xe2, 0xe5, 0xe4),
    lettering: Color32::from_rgb(0x66, 0x6f, 0x7e),
};

const DARK: MapStyle = MapStyle {
    land: Color32::from_rgb(0x16, 0x1a, 0x20),
    built_up: Color32::from_rgb(0x1c, 0x20, 0x28),
    green: Color32::from_rgb(0x1a, 0x2b, 0x24),
    water: Color32::from_rgb(0x17, 0x31, 0x4a),
    railway: Color32::from_rgb(0x3a, 0x40, 0x4c),
    street: Color32::from_rgb(0x30, 0x36, 0x42),
    main_road: Color32::from_rgb(0x42, 0x49, 0x57),
    casing: Color32::from_rgb(0x14, 0x17, 0x1d),
    grid: Color32::from_rgb(0x24, 0x29, 0x32),
    lettering: Color32::from_rgb(0x8e, 0x98, 0xa8),
};

impl MapStyle {
    pub fn of(ui: &Ui) -> &'static Self {
        Self::for_theme(ui.visuals().dark_mode)
    }

    pub fn for_theme(is_dark: bool) -> &'static Self {
        if is_dark { &DARK } else { &LIGHT }
    }

    pub fn ground(&self, ground: Ground) -> Color32 {
        match ground {
            Ground::BuiltUp => self.built_up,
            Ground::Green => self.green,
            Ground::Water | Ground::Stream => self.water,
            Ground::Railway => self.railway,
        }
    }

    pub fn road(&self, class: Class) -> Color32 {
        if class >= Class::Primary { self.main_road } else { self.street }
    }
}

/// A road's width in points where a point is this many metres, or `None` if it is too small to show.
pub(super) fn road_width(class: Class, metres: f64) -> Option<f32> {
    let (width, furthest) = match class {
        Class::Service => (0.8, 5.0),
        Class::Local => (1.7, 45.0),
        Class::Tertiary => (2.3, 80.0),
        Class::Secondary => (2.9, 160.0),
        Class::Primary => (3.5, 400.0),
        Class::Trunk => (4.4, 1500.0),
        Class::Motorway => (4.8, f64::INFINITY),
    };
    (metres < furthest).then(|| (width * (8.0 / metres).powf(0.55)).max(0.7) as f32)
}

/// Whether a road's name is written where a point is this many metres.
pub(super) fn is_named(class: Class, metres: f64) -> bool {
    metres
        < match class {
            Class::Service => 1.2,
            Class::Local => 3.6,
            Class::Tertiary => 6.0,
            _ => 10.0,
        }
}
