//! What the menus and their shortcuts ask for.

use egui::{Context, Key, KeyboardShortcut, Modifiers, Ui};

use super::{icon, widgets};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Command {
    New,
    /// By its position among the board's examples.
    Example(usize),
    Generate,
    Open,
    OpenFolder,
    Import,
    Merge,
    /// Merges the files that the tables last came from.
    Reload,
    /// By its position among the recent files.
    OpenRecent(usize),
    Quit,
    /// By the position of its tab.
    Board(usize),
    LargeMap,
    Shortcuts,
    About,
    /// For the board on screen.
    Tab(TabCommand),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum TabCommand {
    OpenPlan,
    Save,
    SaveAs,
    Templates,
    Print,
    /// By its position among the board's exports.
    Export(usize),
    Undo,
    Redo,
    /// Starts a search, or stops the one that is running.
    Optimise,
    Advanced,
    CompareMethods,
    NewScenario,
    RenameScenario,
    NextPanel,
    /// Shows the timeline for 0, and otherwise a table in its place.
    Centre(usize),
    NextTable,
}

const CTRL: Modifiers = Modifiers::COMMAND;
const CTRL_SHIFT: Modifiers = CTRL.plus(Modifiers::SHIFT);

/// A shortcut with Shift stands before the same one without, which would match it too.
const SHORTCUTS: &[(Modifiers, Key, Command)] = &[
    (CTRL, Key::N, Command::New),
    (CTRL_SHIFT, Key::O, Command::OpenFolder),
    (CTRL, Key::O, Command::Open),
    (CTRL_SHIFT, Key::I, Command::Merge),
    (CTRL, Key::I, Command::Import),
    (CTRL, Key::L, Command::Reload),
    (CTRL, Key::P, Command::Tab(TabCommand::Print)),
    (CTRL_SHIFT, Key::S, Command::Tab(TabCommand::SaveAs)),
    (CTRL, Key::S, Command::Tab(TabCommand::Save)),
    (CTRL, Key::E, Command::Tab(TabCommand::Export(0))),
    (CTRL, Key::Q, Command::Quit),
    (CTRL_SHIFT, Key::Z, Command::Tab(TabCommand::Redo)),
    (CTRL, Key::Y, Command::Tab(TabCommand::Redo)),
    (CTRL, Key::Z, Command::Tab(TabCommand::Undo)),
    (CTRL, Key::R, Command::Tab(TabCommand::Optimise)),
    (Modifiers::NONE, Key::F5, Command::Tab(TabCommand::Optimise)),
    (Modifiers::NONE, Key::F6, Command::Tab(TabCommand::NextPanel)),
    (CTRL, Key::T, Command::Tab(TabCommand::NextTable)),
    (CTRL, Key::M, Command::LargeMap),
    (CTRL, Key::Num1, Command::Board(0)),
    (CTRL, Key::Num2, Command::Board(1)),
    (CTRL, Key::Num3, Command::Board(2)),
    (Modifiers::NONE, Key::F1, Command::Shortcuts),
];

impl From<TabCommand> for Command {
    fn from(command: TabCommand) -> Self {
        Self::Tab(command)
    }
}

impl Command {
    /// The command whose shortcut was just pressed. A field that is being typed in keeps its own undo.
    pub fn pressed(ctx: &Context) -> Option<Self> {
        let is_typing = ctx.text_edit_focused();
        let is_free = |command| !(is_typing && matches!(command, Self::Tab(TabCommand::Undo | TabCommand::Redo)));
        ctx.input_mut(|input| {
            let mut free = SHORTCUTS.iter().filter(|&&(.., command)| is_free(command));
            free.find(|&&(modifiers, key, _)| input.consume_key(modifiers, key)).map(|&(.., command)| command)
        })
    }

    /// Its shortcut as this system writes it, or nothing.
    pub fn shortcut(self, ctx: &Context) -> String {
        let found = SHORTCUTS.iter().find(|&&(.., command)| command == self);
        found
            .map(|&(modifiers, key, _)| ctx.format_shortcut(&KeyboardShortcut::new(modifiers, key)))
            .unwrap_or_default()
    }

    fn icon(self) -> &'static str {
        match self {
            Self::New => icon::FILE,
            Self::Generate => icon::SPARKLES,
            Self::Open => icon::OPEN,
            Self::LargeMap => icon::FIT,
            Self::Import => icon::IMPORT,
            Self::Reload => icon::REFRESH,
            Self::Tab(TabCommand::Save) => icon::SAVE,
            Self::Tab(TabCommand::Templates) => icon::TABLE,
            Self::Tab(TabCommand::Undo) => icon::UNDO,
            Self::Tab(TabCommand::Redo) => icon::REDO,
            Self::Tab(TabCommand::Optimise) => icon::PLAY,
            Self::Tab(TabCommand::Advanced) => icon::ADVANCED,
            Self::Tab(TabCommand::CompareMethods) => icon::CHART,
            Self::Tab(TabCommand::NewScenario) => icon::COPY,
            Self::Tab(TabCommand::RenameScenario) => icon::EDIT,
            _ => "",
        }
    }
}

/// The commands asked for in this frame, which are carried out once it is drawn.
#[derive(Default)]
pub(super) struct Commands(pub Vec<Command>);

impl Commands {
    pub fn push(&mut self, command: impl Into<Command>) {
        self.0.push(command.into());
    }

    /// A line of a menu that asks for `command`.
    pub fn item_ui(&mut self, ui: &mut Ui, command: impl Into<Command>, text: &str) {
        let command = command.into();
        if widgets::menu_item(ui, command.icon(), text, &command.shortcut(ui.ctx())).clicked() {
            self.push(command);
        }
    }
}
