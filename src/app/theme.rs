//! Colours, type and spacing, in light and dark.

use std::sync::Arc;

use egui::{
    Color32, Context, CornerRadius, FontData, FontDefinitions, FontFamily, FontId, FontTweak, Margin, Shadow, Stroke,
    Style, TextStyle, Theme, Ui, Visuals, style::ScrollStyle, vec2,
};

use crate::files::write::timeline::ROW_COLOURS;

/// The corner radius of buttons, fields and bars.
pub(crate) const RADIUS: u8 = 5;

/// The type scale. Nothing is set in any other size.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Type {
    /// Rulers, legends and second lines.
    Caption,
    /// Section headings, and labels on bars and markers.
    Label,
    Body,
    Strong,
    /// What a panel or a dialog is about.
    Title,
}

impl Type {
    pub fn font(self) -> FontId {
        let strong = || FontFamily::Name("strong".into());
        match self {
            Self::Caption => FontId::proportional(11.0),
            Self::Label => FontId::new(11.0, strong()),
            Self::Body => FontId::proportional(13.0),
            Self::Strong => FontId::new(13.0, strong()),
            Self::Title => FontId::new(16.0, strong()),
        }
    }

    pub fn text(self, text: impl Into<String>) -> egui::RichText {
        egui::RichText::new(text).font(self.font())
    }
}

/// What kind of message something is. Each tone has an icon as well as a colour.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Tone {
    Plain,
    Accent,
    Good,
    Warning,
    Bad,
}

impl Tone {
    pub fn icon(self) -> &'static str {
        match self {
            Self::Plain | Self::Accent => super::icon::INFO,
            Self::Good => super::icon::DONE,
            Self::Warning | Self::Bad => super::icon::WARNING,
        }
    }
}

/// The colours of one theme, by their use.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Palette {
    /// Behind the bars at the top and the panels at the sides.
    pub panel: Color32,
    /// Behind the timeline, the map, cards and fields.
    pub surface: Color32,
    /// Buttons, and time outside a shift.
    pub sunken: Color32,
    pub hover: Color32,
    pub line: Color32,
    pub text: Color32,
    pub weak: Color32,
    /// For strokes that should be seen but not read.
    pub faint: Color32,
    pub accent: Color32,
    pub on_accent: Color32,
    pub good: Color32,
    pub warning: Color32,
    /// For tints and lines that warn, where the darker [`Self::warning`] would look muddy.
    pub amber: Color32,
    pub bad: Color32,
    pub is_dark: bool,
}

const fn rgb(hex: u32) -> Color32 {
    Color32::from_rgb((hex >> 16) as u8, (hex >> 8) as u8, hex as u8)
}

const LIGHT: Palette = Palette {
    panel: rgb(0xf7_f8fa),
    surface: rgb(0xff_ffff),
    sunken: rgb(0xed_eff3),
    hover: rgb(0xe3_e7ed),
    line: rgb(0xdc_e0e7),
    text: rgb(0x1a_2130),
    weak: rgb(0x5c_6677),
    faint: rgb(0x9a_a3b2),
    accent: rgb(0x24_5fd6),
    on_accent: rgb(0xff_ffff),
    good: rgb(0x0b_7a55),
    warning: rgb(0x9c_5d00),
    amber: rgb(0xf0_8c00),
    bad: rgb(0xc8_2838),
    is_dark: false,
};

const DARK: Palette = Palette {
    panel: rgb(0x14_171d),
    surface: rgb(0x1b_1f27),
    sunken: rgb(0x25_2a34),
    hover: rgb(0x30_3643),
    line: rgb(0x2e_3440),
    text: rgb(0xe6_e9ef),
    weak: rgb(0x9b_a5b5),
    faint: rgb(0x66_7082),
    accent: rgb(0x6f_a2ff),
    on_accent: rgb(0x0c_1424),
    good: rgb(0x4c_cb9a),
    warning: rgb(0xf0_b24e),
    amber: rgb(0xf0_b24e),
    bad: rgb(0xff_7a85),
    is_dark: true,
};

impl Palette {
    pub fn of(ui: &Ui) -> &'static Self {
        if ui.visuals().dark_mode { &DARK } else { &LIGHT }
    }

    /// The one colour of the technician, person or duty at this position.
    pub fn row(&self, index: usize) -> Color32 {
        let colour = rgb(ROW_COLOURS[index % ROW_COLOURS.len()]);
        if self.is_dark { colour.lerp_to_gamma(Color32::WHITE, 0.15) } else { colour }
    }

    pub fn tone(&self, tone: Tone) -> Color32 {
        match tone {
            Tone::Plain => self.weak,
            Tone::Accent => self.accent,
            Tone::Good => self.good,
            Tone::Warning => self.warning,
            Tone::Bad => self.bad,
        }
    }

    /// The surface with this share of `colour` in it. Up to 0.5, [`Self::text`] reads well on it.
    pub fn tint(&self, colour: Color32, share: f32) -> Color32 {
        self.surface.lerp_to_gamma(colour, share)
    }
}

pub(super) fn install(ctx: &Context) {
    ctx.set_fonts(fonts());
    ctx.style_mut_of(Theme::Light, |style| apply_palette(style, &LIGHT));
    ctx.style_mut_of(Theme::Dark, |style| apply_palette(style, &DARK));
}

fn fonts() -> FontDefinitions {
    let icons = FontData::from_static(include_bytes!("../../assets/fonts/Lucide.ttf"));
    let faces = [
        ("regular", FontData::from_static(include_bytes!("../../assets/fonts/Inter-Regular.ttf"))),
        ("strong", FontData::from_static(include_bytes!("../../assets/fonts/Inter-SemiBold.ttf"))),
        ("icons", icons.tweak(FontTweak { y_offset_factor: 0.08, ..FontTweak::default() })),
    ];
    let mut fonts = FontDefinitions::default();
    fonts.font_data.extend(faces.map(|(name, data)| (name.to_owned(), Arc::new(data))));
    let fallbacks = fonts.families[&FontFamily::Proportional].clone();
    for (family, face) in [(FontFamily::Proportional, "regular"), (Type::Strong.font().family, "strong")] {
        fonts.families.insert(family, [face.into(), "icons".into()].into_iter().chain(fallbacks.clone()).collect());
    }
    fonts
}

fn apply_palette(style: &mut Style, palette: &Palette) {
    style.text_styles.extend([
        (TextStyle::Small, Type::Caption.font()),
        (TextStyle::Body, Type::Body.font()),
        (TextStyle::Button, Type::Body.font()),
        (TextStyle::Heading, Type::Title.font()),
    ]);
    style.interaction.selectable_labels = false;
    style.interaction.tooltip_delay = 0.35;
    style.compact_menu_style = false;
    let spacing = &mut style.spacing;
    spacing.item_spacing = vec2(6.0, 6.0);
    spacing.button_padding = vec2(8.0, 4.0);
    spacing.interact_size = vec2(24.0, 24.0);
    spacing.window_margin = Margin::same(16);
    spacing.menu_margin = Margin::same(6);
    spacing.tooltip_width = 320.0;
    spacing.combo_height = 320.0;
    spacing.scroll = ScrollStyle {
        bar_width: 8.0,
        floating_allocated_width: 7.0,
        dormant_handle_opacity: 0.25,
        ..ScrollStyle::floating()
    };
    colour(&mut style.visuals, palette);
}

fn colour(visuals: &mut Visuals, palette: &Palette) {
    let line = Stroke::new(1.0, palette.line);
    let shade = Color32::from_black_alpha(if palette.is_dark { 110 } else { 30 });
    visuals.weak_text_color = Some(palette.weak);
    visuals.hyperlink_color = palette.accent;
    visuals.warn_fg_color = palette.warning;
    visuals.error_fg_color = palette.bad;
    visuals.panel_fill = palette.panel;
    visuals.faint_bg_color = palette.tint(palette.sunken, 0.5);
    visuals.extreme_bg_color = palette.surface;
    visuals.window_fill = palette.surface;
    visuals.window_stroke = line;
    visuals.window_corner_radius = CornerRadius::same(10);
    visuals.menu_corner_radius = CornerRadius::same(8);
    visuals.window_shadow = Shadow { offset: [0, 8], blur: 28, spread: 0, color: shade };
    visuals.popup_shadow = Shadow { offset: [0, 4], blur: 14, spread: 0, color: shade };
    visuals.selection.bg_fill = palette.tint(palette.accent, 0.2);
    visuals.selection.stroke = Stroke::new(1.0, palette.accent);
    visuals.slider_trailing_fill = true;
    visuals.indent_has_left_vline = false;
    // A blinking cursor would repaint an idle window.
    visuals.text_cursor.blink = false;
    visuals.text_cursor.stroke.color = palette.accent;
    let widgets = &mut visuals.widgets;
    for (widget, fill, stroke) in [
        (&mut widgets.noninteractive, palette.panel, line),
        (&mut widgets.inactive, palette.sunken, line),
        (&mut widgets.hovered, palette.hover, Stroke::new(1.0, palette.faint)),
        (&mut widgets.active, palette.hover, Stroke::new(1.0, palette.accent)),
        (&mut widgets.open, palette.hover, line),
    ] {
        (widget.bg_fill, widget.weak_bg_fill, widget.bg_stroke) = (fill, fill, stroke);
        widget.fg_stroke = Stroke::new(1.2, palette.text);
        widget.corner_radius = CornerRadius::same(RADIUS);
        widget.expansion = 0.0;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The contrast ratio of the Web Content Accessibility Guidelines.
    fn contrast(one: Color32, other: Color32) -> f32 {
        let [one, other] = [one, other].map(|colour| {
            let linear = egui::Rgba::from(colour);
            0.2126 * linear.r() + 0.7152 * linear.g() + 0.0722 * linear.b() + 0.05
        });
        one.max(other) / one.min(other)
    }

    #[test]
    fn text_can_be_read_on_every_background_in_both_themes() {
        for palette in [LIGHT, DARK] {
            for text_colour in [palette.text, palette.weak, palette.accent, palette.good, palette.warning, palette.bad]
            {
                for background in [palette.panel, palette.surface, palette.sunken] {
                    assert!(contrast(text_colour, background) >= 4.5, "{text_colour:?} on {background:?}");
                }
            }
            for row in 0..ROW_COLOURS.len() {
                assert!(contrast(palette.text, palette.tint(palette.row(row), 0.45)) >= 4.5, "row {row}");
            }
        }
    }
}
