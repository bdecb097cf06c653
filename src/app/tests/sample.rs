//! A small project on each board, for tests of what the boards share.

use egui::Pos2;

use crate::{
    app::{
        duties::DutiesView,
        routes::RoutesView,
        teams::TeamsView,
        testing::{Window, setup},
        view::View,
    },
    duties,
    files::{
        BoardFiles, Project,
        rows::{ColumnKey, RowTable},
    },
    teams,
};

/// The first two rows of work are planned, and the third is not, though it could be.
pub(in crate::app) trait Sample: View {
    /// The title of the table of work, and the ids of its rows.
    const TABLE: &'static str;
    const IDS: [&'static str; 3];
    /// The bars of the first two rows.
    const BARS: [&'static str; 2];
    /// What to click to get from the bar to the form, and a field of text there: its label and its column.
    const TO_FORM: &'static [&'static str] = &[];
    const TEXT: (&'static str, &'static str);
    /// A column that takes no "soon", by its title.
    const STRICT: &'static str;
    /// A table with the one new row "New".
    const NEW_ROW: &'static str;

    fn project() -> Project<Self::Board>;

    fn drag_against_a_rule(window: &Window<Self>) -> (Pos2, Pos2);

    fn window() -> Window<Self> {
        Window::start(setup(), Some(Self::project()))
    }

    fn work() -> &'static dyn RowTable<Self::Board> {
        *Self::Board::ROWS.last().unwrap()
    }
}

impl<V: Sample> Window<V> {
    /// A column of the table of work, from the data.
    pub fn column(&self, field: &'static str) -> Vec<String> {
        let data = self.state().data;
        (0..V::work().len(&data)).map(|row| V::work().text(&data, row, &ColumnKey::Field(field))).collect()
    }

    pub fn texts_of_rows(&self) -> Vec<String> {
        self.column(V::TEXT.1)
    }

    /// Leaves the keyboard in the first row's field of text.
    pub fn type_in_form(&mut self, text: &str) {
        for label in [V::BARS[0]].iter().chain(V::TO_FORM) {
            self.click(label);
        }
        self.type_in(V::TEXT.0, text);
    }
}

fn planned<B: BoardFiles>(data: B::Data, plan: B::Plan) -> Project<B> {
    let mut project = Project::new(data);
    project.scenario_mut().plan = plan;
    project
}

impl Sample for RoutesView {
    const TABLE: &'static str = "Tasks";
    const IDS: [&'static str; 3] = ["T1", "T2", "T3"];
    const BARS: [&'static str; 2] = ["T1, Ana", "T2, Ana"];
    const TO_FORM: &'static [&'static str] = &["Details"];
    const TEXT: (&'static str, &'static str) = ("Name", "name");
    const STRICT: &'static str = "Duration";
    const NEW_ROW: &'static str = "id\tduration\tx\ty\nNew\t30\t1\t1\n";

    fn project() -> Project<Self::Board> {
        let (day, plan) = super::small_day();
        planned(day, plan)
    }

    fn drag_against_a_rule(window: &Window<Self>) -> (Pos2, Pos2) {
        window.way("T2, Ana", "Bo")
    }
}

impl Sample for TeamsView {
    const TABLE: &'static str = "Jobs";
    const IDS: [&'static str; 3] = ["J1", "J2", "J3"];
    const BARS: [&'static str; 2] = ["J1, Ana", "J2, Bo"];
    const TEXT: (&'static str, &'static str) = ("Name", "name");
    const STRICT: &'static str = "First day";
    const NEW_ROW: &'static str = "id\tstart\tend\tneeds\nNew\t2027-03-20\t2027-03-21\tndt:1x1\n";

    fn drag_against_a_rule(window: &Window<Self>) -> (Pos2, Pos2) {
        (window.rect("J1, Ana").center(), window.rect("Bo").center())
    }

    fn project() -> Project<Self::Board> {
        use teams::testing::{east, job, period, person, plan};
        let far = teams::Job { site: Some(east(900.0)), ..job("J2", "ndt:1x1", 2, 5) };
        let jobs = [job("J1", "ndt:1x1", 1, 4), far, job("J3", "ndt:1x1", 12, 14)];
        planned(
            period([person("Ana", "ndt:1"), person("Bo", "ndt:1")], jobs),
            plan(&[&[(0, "ndt")], &[(1, "ndt")], &[]]),
        )
    }
}

impl Sample for DutiesView {
    const TABLE: &'static str = "Trips";
    const IDS: [&'static str; 3] = ["V1", "V2", "V3"];
    const BARS: [&'static str; 2] = ["V1, D1", "V2, D2"];
    const TEXT: (&'static str, &'static str) = ("Line", "line");
    const STRICT: &'static str = "Start";
    const NEW_ROW: &'static str = "id\tstart\tend\tline\nNew\t15:00\t16:00\t7\n";

    fn drag_against_a_rule(window: &Window<Self>) -> (Pos2, Pos2) {
        (window.rect("V3").center(), window.rect("V1, D1").center())
    }

    fn project() -> Project<Self::Board> {
        use duties::testing::{plan, timetable};
        let mut timetable = timetable(&[(360, 560), (400, 600), (700, 1100)]);
        timetable.trips[2].line = "9".into();
        planned(timetable, plan(&[&[0], &[1]]))
    }
}

/// Makes a test for each board of a function that takes the board's view as its type.
macro_rules! on_every_board {
    ($($test:ident),+ $(,)?) => {$(
        mod $test {
            #[test]
            fn routes() {
                super::$test::<crate::app::routes::RoutesView>();
            }

            #[test]
            fn teams() {
                super::$test::<crate::app::teams::TeamsView>();
            }

            #[test]
            fn duties() {
                super::$test::<crate::app::duties::DutiesView>();
            }
        }
    )+};
}

pub(in crate::app) use on_every_board;
