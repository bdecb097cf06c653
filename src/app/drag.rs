//! Dragging something across the window: its label, Esc, and a drop that fits, is forced or springs back.

use egui::{Area, Color32, CursorIcon, Frame, Id, Key, Margin, Order, Pos2, Response, Ui, vec2};

use super::{
    theme::{Palette, Tone, Type},
    view::Scene,
    widgets,
    workspace::Edit,
};
use crate::solve::Board;

const SPRING_SECONDS: f64 = 0.2;

/// `T` is what can be dragged, and `Target` where it can be dropped.
pub(crate) struct Drag<T, Target> {
    held: Option<Held<T>>,
    /// What the pointer is over in this frame.
    target: Option<Target>,
    /// A refused drop on its way back: from where, and since when.
    springing: Option<(Held<T>, Pos2, f64)>,
}

struct Held<T> {
    item: T,
    title: String,
    colour: Color32,
    origin: Pos2,
}

/// What letting go here would do.
pub(crate) struct ProposedMove<B: Board> {
    /// The change, such as "Ana at 10:20 · +12 min travel".
    pub words: String,
    /// What it makes worse without breaking a rule.
    pub cautions: Vec<String>,
    /// The rules that it would break, each in plain words.
    pub violations: Vec<String>,
    /// Whether it changes the record of what has happened, which no key forces.
    pub is_correction: bool,
    pub edit: Edit<B>,
}

impl<B: Board> ProposedMove<B> {
    /// Applies the edit, unless it breaks a rule and is not forced: then says why, and offers to force it.
    /// Returns whether it was applied.
    pub fn apply_or_offer(self, scene: &Scene<'_, B>, is_forced: bool) -> bool {
        let (reason, edit) = (self.reason(), self.edit.for_plan_of(scene));
        let Some(reason) = reason.filter(|_| self.is_correction || !is_forced) else {
            scene.apply(edit);
            return true;
        };
        let action = if self.is_correction { "Correct the record" } else { "Move anyway" };
        scene.offer(Tone::Bad, format!("Not moved: {reason}"), action, edit);
        false
    }

    fn reason(&self) -> Option<String> {
        let (first, others) = self.violations.split_first()?;
        Some(if others.is_empty() { first.clone() } else { format!("{first} (and {} more)", others.len()) })
    }
}

impl<T, Target> Default for Drag<T, Target> {
    fn default() -> Self {
        Self { held: None, target: None, springing: None }
    }
}

impl<T: Copy, Target> Drag<T, Target> {
    pub fn item(&self) -> Option<T> {
        self.held.as_ref().map(|held| held.item)
    }

    /// Picks `item` up if a drag has just begun on `response`, and returns whether it did.
    pub fn pick_up(&mut self, response: &Response, item: T, title: &str, colour: Color32) -> bool {
        let begins = response.drag_started_by(egui::PointerButton::Primary);
        if begins {
            let origin = response.ctx.input(|input| input.pointer.press_origin()).unwrap_or(response.rect.center());
            self.held = Some(Held { item, title: title.to_owned(), colour, origin });
        }
        begins
    }

    pub fn cancel(&mut self) {
        (self.held, self.target) = (None, None);
    }

    /// To be called in every frame in which the pointer is over somewhere to drop.
    pub fn aim(&mut self, target: Target) {
        self.target = Some(target);
    }

    /// The dragged item and what it is over, once every panel has been drawn.
    pub fn take_aim(&mut self) -> Option<(T, Target)> {
        self.item().zip(self.target.take())
    }

    /// Outlines the whole of `ui` as a place to drop on, and aims at `target` while the pointer is over it.
    pub fn drop_zone_ui(&mut self, ui: &Ui, target: Target) {
        let (accent, rect) = (Palette::of(ui).accent, ui.max_rect().expand(5.0));
        let is_over = ui.rect_contains_pointer(rect);
        let (fill, line) = if is_over { (0.1, 1.0) } else { (0.0, 0.35) };
        let stroke = (1.5, accent.gamma_multiply(line));
        ui.painter().rect(rect, 8, accent.gamma_multiply(fill), stroke, egui::StrokeKind::Inside);
        if is_over {
            self.aim(target);
        }
    }

    /// To be called at the end of every frame, with what a drop under the pointer would do, if anything.
    pub fn finish<B: Board>(&mut self, ui: &Ui, scene: &Scene<'_, B>, proposal: Option<ProposedMove<B>>) {
        let (now, pointer, is_down, is_forced, escapes) = ui.input(|input| {
            let pointer = &input.pointer;
            let escapes = input.key_pressed(Key::Escape);
            (input.time, pointer.interact_pos(), pointer.primary_down(), input.modifiers.alt, escapes)
        });
        if let Some((held, from, since)) = self.springing.take() {
            let share = ((now - since) / SPRING_SECONDS) as f32;
            if share < 1.0 {
                label_ui::<T, B>(ui, &held, from.lerp(held.origin, egui::emath::easing::cubic_out(share)), None, false);
                self.springing = Some((held, from, since));
            }
            ui.ctx().request_repaint();
        }
        let Some(held) = self.held.take() else { return };
        let pointer = pointer.unwrap_or(held.origin);
        if is_down && !escapes {
            ui.ctx().set_cursor_icon(CursorIcon::Grabbing);
            label_ui(ui, &held, pointer, proposal.as_ref(), is_forced);
            self.held = Some(held);
            return;
        }
        if escapes || !proposal.is_some_and(|proposal| proposal.apply_or_offer(scene, is_forced)) {
            self.springing = Some((held, pointer, now));
        }
        ui.ctx().request_repaint();
    }
}

fn label_ui<T, B: Board>(ui: &Ui, held: &Held<T>, pointer: Pos2, proposal: Option<&ProposedMove<B>>, is_forced: bool) {
    let palette = Palette::of(ui);
    let area = Area::new(Id::unique("drag label")).order(Order::Tooltip).interactable(false).fade_in(false);
    area.fixed_pos(pointer + vec2(14.0, 22.0)).show(ui.ctx(), |ui| {
        Frame::popup(ui.style()).inner_margin(Margin::symmetric(10, 7)).show(ui, |ui| {
            ui.set_max_width(380.0);
            ui.spacing_mut().item_spacing.y = 3.0;
            ui.spacing_mut().interact_size.y = 16.0;
            ui.horizontal(|ui| {
                widgets::swatch(ui, held.colour);
                ui.add(egui::Label::new(Type::Strong.text(&held.title)).truncate());
            });
            let Some(proposal) = proposal else { return };
            let reason = proposal.reason();
            let tone = if reason.is_some() { Tone::Bad } else { Tone::Good };
            let words = widgets::with_icon(tone.icon(), reason.as_ref().unwrap_or(&proposal.words));
            ui.colored_label(palette.tone(tone), words);
            if proposal.is_correction {
                widgets::caption(ui, "Let go if the record is wrong");
            } else if reason.is_some() {
                widgets::caption(ui, if is_forced { "Let go to force it" } else { "Hold Alt to force it" });
            } else {
                for caution in &proposal.cautions {
                    ui.colored_label(palette.warning, widgets::with_icon(Tone::Warning.icon(), caution));
                }
            }
        });
    });
}
