//! The list of boards, for code that learns only at run time which one it has.

use super::Project;
use crate::{duties::Duties, routes::Routes, solve::Board, teams::Teams};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum BoardKind {
    Routes,
    Teams,
    Duties,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum AnyProject {
    Routes(Project<Routes>),
    Teams(Project<Teams>),
    Duties(Project<Duties>),
}

/// Evaluates an expression with a type name standing for the board of a [`BoardKind`].
macro_rules! with_board {
    ($kind:expr, $board:ident => $body:expr) => {
        match $kind {
            $crate::files::BoardKind::Routes => {
                type $board = $crate::routes::Routes;
                $body
            }
            $crate::files::BoardKind::Teams => {
                type $board = $crate::teams::Teams;
                $body
            }
            $crate::files::BoardKind::Duties => {
                type $board = $crate::duties::Duties;
                $body
            }
        }
    };
}

/// Evaluates an expression with the [`Project`] inside an [`AnyProject`].
macro_rules! with_project {
    ($any:expr, $project:pat => $body:expr) => {
        match $any {
            $crate::files::AnyProject::Routes($project) => $body,
            $crate::files::AnyProject::Teams($project) => $body,
            $crate::files::AnyProject::Duties($project) => $body,
        }
    };
}

pub(crate) use with_board;
pub(crate) use with_project;

impl AnyProject {
    pub fn kind(&self) -> BoardKind {
        fn kind_of<B: Board>(_: &Project<B>) -> BoardKind {
            BoardKind::named(B::NAME).unwrap_or(BoardKind::Routes)
        }
        with_project!(self, project => kind_of(project))
    }
}

impl BoardKind {
    pub const ALL: &[Self] = &[Self::Routes, Self::Teams, Self::Duties];

    pub fn name(self) -> &'static str {
        with_board!(self, B => B::NAME)
    }

    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|kind| kind.name().eq_ignore_ascii_case(name))
    }
}
