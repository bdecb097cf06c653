//! A question that is answered on another thread, so that no frame waits for it.

use std::{sync::Arc, time::Duration};

use egui::Context;

use crate::{
    app::host::Host,
    solve::{Budget, Event, Run},
};

const LOOK_AGAIN: Duration = Duration::from_millis(10);

/// Works on one question at a time, and keeps the last answer until the next is ready.
pub(crate) struct BackgroundQuery<K, T> {
    answered: Option<(K, Option<Arc<T>>)>,
    asked: Option<(K, Run<(), T>)>,
}

impl<K, T> Default for BackgroundQuery<K, T> {
    fn default() -> Self {
        Self { answered: None, asked: None }
    }
}

impl<K: Copy + PartialEq, T: Send + 'static> BackgroundQuery<K, T> {
    /// The latest answer with its question, which is an earlier one until `work` has answered `question`.
    pub fn ask(
        &mut self,
        ctx: &Context,
        question: K,
        work: impl FnOnce() -> T + Send + 'static,
    ) -> Option<(K, Arc<T>)> {
        self.collect(Duration::ZERO);
        if self.asked.is_none() && self.answered.as_ref().is_none_or(|(answered, _)| *answered != question) {
            self.asked = Some((question, Run::start("advisor", Budget::of_iterations(1, 1), || (), |_| Ok(work()))));
            self.collect(Host::of(ctx).frame_wait);
        }
        if self.asked.is_some() {
            ctx.request_repaint_after(LOOK_AGAIN);
        }
        self.answered.as_ref().and_then(|(question, answer)| Some((*question, answer.clone()?)))
    }

    fn collect(&mut self, frame_wait: Duration) {
        if let Some((question, run)) = &self.asked
            && let Ok(Event::Finished { result, .. }) = run.events().recv_timeout(frame_wait)
        {
            (self.answered, self.asked) = (Some((*question, result.ok().map(Arc::new))), None);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::app::testing::HOST;

    #[test]
    fn the_last_answer_stands_while_a_slow_one_is_worked_out() {
        let (ctx, mut query) = (Context::default(), BackgroundQuery::default());
        HOST.install(&ctx);
        assert_eq!(query.ask(&ctx, 1, || "one"), Some((1, Arc::new("one"))));
        Host { frame_wait: Duration::ZERO, ..HOST }.install(&ctx);
        let (answer, awaited) = crossbeam_channel::bounded(1);
        assert_eq!(query.ask(&ctx, 2, move || awaited.recv().unwrap()), Some((1, Arc::new("one"))));
        answer.send("two").unwrap();
        query.collect(HOST.frame_wait);
        assert_eq!(query.ask(&ctx, 2, || "asked again"), Some((2, Arc::new("two"))));
    }
}
