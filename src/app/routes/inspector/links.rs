//! A task's links: the tasks at their other ends, and the fields that make them.

use egui::Ui;

use super::{form, task_form::set};
use crate::{
    app::{
        routes::{
            Interaction, Item, Scene,
            dispatch::{self, Linking},
            words,
        },
        theme::{Palette, Type},
        widgets::{self, field},
    },
    files::{Cell, Expected, report::capitalised},
    routes::{Day, GapFrom, Link, LinkKind, Status, TaskId, TaskLinks},
    time::Seconds,
};

const ROW: f32 = 44.0;
const MOST_LISTED: usize = 12;

/// "Comes after T3, by 2 h to 4 h".
fn relation(day: &Day, task: TaskId, link: &Link) -> String {
    let other = &day.tasks[link.other(task)];
    let gap = match link.gap.filter(|_| !link.is_simultaneous()).map(|gap| (gap.least, gap.most)) {
        Some((Seconds::ZERO, Some(most))) => format!(", within {most}"),
        Some((least, Some(most))) => format!(", by {least} to {most}"),
        Some((least, None)) if least > Seconds::ZERO => format!(", by {least} or more"),
        _ => String::new(),
    };
    match link.kind {
        LinkKind::Crew => format!("In a crew of {}, with", other.links.crew),
        LinkKind::Visit => format!("Visit {} of {}", other.part + 1, other.visits.count),
        kind => capitalised(&format!("{} {}{gap}", kind.verb(task == link.to), other.label())),
    }
}

/// Each partner with its place in the plan. It can be selected and dragged from here.
pub(super) fn partners_ui(ui: &mut Ui, scene: &Scene<'_>, interaction: &mut Interaction, id: TaskId) {
    let (day, palette, links) = (&*scene.data, Palette::of(ui), scene.problem.links.of(id));
    if links.is_empty() {
        return;
    }
    widgets::section(ui, "Linked with");
    for link in links.iter().take(MOST_LISTED) {
        let (other, title) = (link.other(id), relation(day, id, link));
        let booking = match (interaction.review.slots[other], day.tasks[other].status) {
            (Some(slot), _) => {
                words::booking(day, slot.shift, interaction.review.routes[slot.shift].stops[slot.index].start)
            }
            (None, Status::Open) => "Unassigned".to_owned(),
            (None, Status::Done) => "Done".to_owned(),
            (None, Status::Cancelled) => "Cancelled".to_owned(),
        };
        let highlight = interaction.selection.highlight(Item::Task(other));
        let response = widgets::item(ui, &format!("{title}: {booking}"), ROW, highlight, |ui| {
            ui.label(&title);
            ui.label(Type::Caption.text(&booking).color(palette.weak));
        });
        dispatch::follow_task(ui, scene, interaction, other, &response);
    }
    if links.len() > MOST_LISTED {
        widgets::caption(ui, format!("And {} more.", links.len() - MOST_LISTED));
    }
    buttons_ui(ui, scene, interaction, &[id]);
}

pub(super) fn buttons_ui(ui: &mut Ui, scene: &Scene<'_>, interaction: &Interaction, tasks: &[TaskId]) {
    for linking in Linking::possible(scene, tasks) {
        let (icon, text) = linking.entry();
        if widgets::button(ui, icon, text).clicked() {
            linking.carry_out(scene, interaction, tasks);
        }
    }
}

pub(super) fn fields_ui(ui: &mut Ui, scene: &Scene<'_>, id: TaskId) {
    let (day, task) = (&*scene.data, &scene.data.tasks[id]);
    let links = &task.links;
    if task.visits.count > 1 {
        return;
    }
    widgets::fold(ui, "Crew and links", task.has_links(), |ui| {
        let crew = field::parsed(ui, "People needed", &links.crew.to_string(), |cell| {
            cell.count_in(1..=TaskLinks::MOST_TOGETHER)
        });
        set(scene, id, "crew", crew, |task, crew| task.links.crew = crew);
        let earlier = form::shown_list(links.after.iter().map(|&earlier| &day.tasks[earlier].id));
        let after = field::hinted(ui, "After", &earlier, "No task, or T3; T4", |cell| tasks_named(day, cell));
        set(scene, id, "links", after, |task, after| {
            if after.is_empty() { task.links.unfollow(|_| true) } else { task.links.after = after }
        });
        if !links.after.is_empty() {
            order_ui(ui, scene, id);
        }
        for (label, hint, tag, put) in [
            (
                "Together",
                "A shared tag",
                &links.together,
                (|links, tag| links.together = tag) as fn(&mut TaskLinks, String),
            ),
            ("All or none", "A shared tag", &links.bundle, |links, tag| links.bundle = tag),
        ] {
            let tag = field::hinted(ui, label, tag, hint, |cell| Ok(cell.text.to_owned()));
            set(scene, id, "links", tag, move |task, tag| put(&mut task.links, tag));
        }
        widgets::caption(ui, "Or Ctrl-click several tasks, and choose Do together or Do in this order.");
    });
}

/// What a task asks of those that it follows.
fn order_ui(ui: &mut Ui, scene: &Scene<'_>, id: TaskId) {
    let links = &scene.data.tasks[id].links;
    let gap = |cell: Cell<'_>| field::unless_empty(cell, Cell::duration);
    let least = form::shown(Some(links.min_gap).filter(|&gap| gap > Seconds::ZERO));
    let least = field::hinted(ui, "Gap at least", &least, "None, or 2 h", gap);
    set(scene, id, "gap", least, |task, gap| task.links.min_gap = gap.unwrap_or_default());
    let most = field::hinted(ui, "Gap at most", &form::shown(links.max_gap), "No limit", gap);
    set(scene, id, "gap", most, |task, gap| task.links.max_gap = gap);
    let from =
        field::choice(ui, "Counted from", links.gap_from, &[(GapFrom::End, "Its end"), (GapFrom::Start, "Its start")]);
    set(scene, id, "gap", from, |task, from| task.links.gap_from = from);
    let people = [(None, "Anyone"), (Some(true), "The same person"), (Some(false), "Someone else")];
    set(scene, id, "links", field::choice(ui, "Done by", links.same_technician, &people), |task, same| {
        task.links.same_technician = same;
    });
    if scene.data.has_several_days() {
        let same_day = field::row(ui, "", |ui| field::toggle(ui, "On the same day", links.same_day));
        set(scene, id, "links", same_day, |task, same_day| task.links.same_day = same_day);
    }
    let carries = form::amounts(ui, "Fetched there", "Nothing, or kg:80", &links.carries);
    set(scene, id, "load", carries, |task, carries| task.links.carries = carries);
}

fn tasks_named(day: &Day, cell: Cell<'_>) -> Result<Vec<TaskId>, Expected> {
    let named = |item: Cell<'_>| day.task_ids().find(|&task| day.tasks[task].id == item.text).ok_or("the ids of tasks");
    let mut tasks = cell.list().map(named).collect::<Result<Vec<_>, _>>()?;
    tasks.sort_unstable();
    tasks.dedup();
    Ok(tasks)
}
