//! Putting a task or a base somewhere by clicking the map.

use egui::{CursorIcon, Key, Ui};

use super::{Interaction, Item, Scene};
use crate::{
    app::{
        icon,
        map::{self, Canvas},
        routes::addresses,
        theme::Tone,
        widgets,
    },
    routes::{Addressee, Day, End, ShiftId, Task, TaskId, Technician},
    travel::Position,
};

#[derive(Default)]
pub(super) struct Placing {
    /// What the next click does, and how many tasks and technicians the day had when that was chosen.
    pending: Option<(Placement, [usize; 2])>,
    /// Where the menu was opened.
    menu_at: Option<Position>,
}

#[derive(Clone)]
enum Placement {
    NewTask,
    NewTechnician,
    MoveTask(TaskId),
    MoveBase(Vec<ShiftId>),
    MoveEnd(ShiftId),
    /// For a place that is missing or in doubt.
    Settle(Addressee),
}

fn rows(day: &Day) -> [usize; 2] {
    [day.tasks.len(), day.technicians.len()]
}

impl Placement {
    /// What can be done with the selection as it is.
    fn possible(day: &Day, selected: &[Item]) -> Vec<Self> {
        let technician = |item: &Item| if let Item::Technician(id) = *item { Some(id) } else { None };
        let mut placements = match *selected {
            [Item::Task(task)] => vec![Self::MoveTask(day.first_part(task))],
            [Item::Technician(only)] => vec![Self::MoveBase(vec![only]), Self::MoveEnd(only)],
            [] => Vec::new(),
            _ => selected.iter().map(technician).collect::<Option<_>>().map(Self::MoveBase).into_iter().collect(),
        };
        // A travel table has no times for a new place.
        if day.matrix.is_some() {
            placements.retain(|placement| !matches!(placement, Self::MoveEnd(_)));
        } else {
            placements.extend([Self::NewTask, Self::NewTechnician]);
        }
        placements
    }

    fn words(&self, day: &Day) -> String {
        match self {
            Self::NewTask => "Add a task".into(),
            Self::NewTechnician => "Add a technician".into(),
            Self::MoveTask(task) => format!("Put {}", day.tasks[*task].id),
            Self::MoveBase(technicians) => match technicians[..] {
                [only] => format!("Put the base of {}", day.worker(only).label()),
                _ => format!("Put the base of {}", widgets::counted(technicians.len(), "technician")),
            },
            Self::Settle(row) => format!("Put {}", day.name_of(*row)),
            Self::MoveEnd(technician) => format!("End the day of {}", day.worker(*technician).label()),
        }
    }

    /// Returns whether it was chosen.
    fn item_ui(&self, ui: &mut Ui, day: &Day, suffix: &str) -> bool {
        let glyph = match self {
            Self::NewTask | Self::NewTechnician => icon::ADD,
            Self::MoveTask(_) | Self::Settle(_) => icon::PLACE,
            Self::MoveBase(_) => icon::HOME,
            Self::MoveEnd(_) => icon::FLAG,
        };
        widgets::menu_item(ui, glyph, &format!("{} {suffix}", self.words(day)), "").clicked()
    }

    fn carry_out(self, scene: &Scene<'_>, interaction: &mut Interaction, position: Position) {
        let [tasks, _] = rows(&scene.data);
        match self {
            Self::NewTask => interaction.selection.select_once_added(Item::Task(TaskId::new(tasks))),
            Self::NewTechnician => interaction.await_technician(),
            Self::Settle(row) => return addresses::settle(scene, interaction, row, position),
            _ => {}
        }
        scene.edit(format!("{} on the map", self.words(&scene.data)), move |day, plan| match self {
            Self::NewTask => _ = day.add_task(Task { place: position.into(), ..day.blank_task() }),
            Self::NewTechnician => {
                day.add_technician(plan, Technician { base: position.into(), ..day.blank_technician() });
            }
            Self::MoveTask(task) => day.place_by_hand(Addressee::Task(task), position),
            Self::MoveBase(all) => all.into_iter().for_each(|one| day.place_by_hand(Addressee::Base(one), position)),
            Self::Settle(row) => day.place_by_hand(row, position),
            Self::MoveEnd(shift) => {
                let row = day.given_row(shift);
                day.technicians[row].end = End::At(position.into());
            }
        });
    }
}

impl Placing {
    pub fn is_active(&self) -> bool {
        self.pending.is_some()
    }

    /// Follows a click or the ground's menu. Returns whether the pointer is taken for placing.
    pub fn ui(&mut self, canvas: &mut Canvas<'_>, scene: &Scene<'_>, interaction: &mut Interaction) -> bool {
        if let Some(row) = interaction.addressing.wants_click.take() {
            self.pending = Some((Placement::Settle(row), rows(&scene.data)));
        }
        let escapes = canvas.ui().input(|input| input.key_pressed(Key::Escape));
        // Rows are named by position, which means nothing once some have come or gone.
        self.pending
            .take_if(|(_, before)| escapes || *before != rows(&scene.data) || interaction.drag.item().is_some());
        let (ground, position) = (&canvas.background, canvas.pointer().map(|point| canvas.position(point)));
        if self.is_active() {
            if ground.hovered() {
                ground.ctx.set_cursor_icon(CursorIcon::Crosshair);
            }
            if let Some(position) = position.filter(|_| ground.clicked())
                && let Some((placement, _)) = self.pending.take()
            {
                placement.carry_out(scene, interaction, position);
            }
            return true;
        }
        if !ground.context_menu_opened() || ground.secondary_clicked() {
            // A menu that the keyboard opens is for the middle of the view.
            self.menu_at = position.filter(|_| ground.secondary_clicked()).or(Some(canvas.position(canvas.centre())));
        }
        widgets::context_menu(ground, |ui| {
            for placement in Placement::possible(&scene.data, interaction.selection.items()) {
                if let Some(position) = self.menu_at.filter(|_| placement.item_ui(ui, &scene.data, "here")) {
                    placement.carry_out(scene, interaction, position);
                }
            }
        });
        ground.context_menu_opened() || ground.secondary_clicked()
    }

    pub fn buttons_ui(&mut self, ui: &mut Ui, scene: &Scene<'_>, interaction: &Interaction) {
        let button = widgets::icon_button(ui, icon::PLACE, "Place on the map");
        widgets::menu(&button, |ui| {
            for placement in Placement::possible(&scene.data, interaction.selection.items()) {
                if placement.item_ui(ui, &scene.data, "where I click") {
                    self.pending = Some((placement, rows(&scene.data)));
                }
            }
            if interaction.selection.items().is_empty() {
                widgets::caption(ui, "Select a task or a base to move it.");
            }
        });
    }

    pub fn note_ui(&mut self, ui: &mut Ui, scene: &Scene<'_>) {
        if let Some((placement, _)) = &self.pending {
            map::note(ui, Tone::Accent, &format!("{}: click the map. Esc cancels.", placement.words(&scene.data)), &[]);
        }
    }
}
