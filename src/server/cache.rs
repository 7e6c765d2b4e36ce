//! Answers that are kept so that an edit starts no more work than it must.

use std::collections::VecDeque;
use std::hash::{Hash, Hasher};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use super::threads;
use crate::eliminate::{self, Answer, Cache, Discard, Options, Problem, Runner};
use crate::logic::Cancel;
use crate::prove::{Consult, ExternalProver};

const MOST_ANSWERS: usize = 32;
const MOST_BYTES: usize = 16 << 20;

/// All that an answer depends on.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct AnswerKey {
    pub fingerprint: u128,
    pub options: Options,
    /// A predicate that is eliminated beyond those that the problem names.
    pub forgotten: Option<String>,
}

impl Hash for AnswerKey {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.fingerprint.hash(hasher);
    }
}

/// The last few answers that no open problem has any more. An undo, or the end of a syntax error, finds them here.
#[derive(Default)]
pub struct Recent(VecDeque<(AnswerKey, Arc<Answer>)>);

impl Recent {
    pub fn take(&mut self, key: &AnswerKey) -> Option<Arc<Answer>> {
        let position = self.0.iter().position(|(known, _)| known == key)?;
        self.0.remove(position).map(|(_, answer)| answer)
    }

    /// Gives back what no longer fits. The newest stays whatever its size, which is that of a problem just edited.
    pub fn put(&mut self, key: AnswerKey, answer: Arc<Answer>) -> Vec<Arc<Answer>> {
        self.0.push_front((key, answer));
        let mut bytes = 0;
        let older = self.0.iter().skip(1).take(MOST_ANSWERS - 1).take_while(|(_, answer)| {
            bytes += answer.problem.store.bytes();
            bytes <= MOST_BYTES
        });
        let kept = 1 + older.count();
        self.0.drain(kept..).map(|(_, answer)| answer).collect()
    }
}

/// The work on the parts of one problem, from one version to the next.
#[derive(Default)]
pub struct PartCache {
    cache: Cache,
    /// Of the latest round of work: the parts that are done, and all.
    tally: [AtomicUsize; 2],
}

impl PartCache {
    /// `listener` is given the best answers so far.
    pub fn solve(
        &self,
        problem: Problem,
        options: &Options,
        cancel: &Cancel,
        listener: &(dyn Fn(Answer) + Sync),
    ) -> Answer {
        eliminate::solve(problem, options, cancel, &CachingRunner { parts: self, listener })
    }

    /// How many parts are done, out of how many.
    pub fn tally(&self) -> [usize; 2] {
        self.tally.each_ref().map(|count| count.load(Ordering::Relaxed))
    }
}

struct CachingRunner<'a> {
    parts: &'a PartCache,
    listener: &'a (dyn Fn(Answer) + Sync),
}

impl Runner for CachingRunner<'_> {
    fn consult(&self) -> Option<Consult> {
        Some(ExternalProver::run)
    }

    fn each(&self, count: usize, task: &(dyn Fn(usize) + Sync)) {
        let [done, all] = &self.parts.tally;
        all.store(count, Ordering::Relaxed);
        for part in 0..count {
            task(part);
            done.store(part + 1, Ordering::Relaxed);
        }
    }

    fn cache(&self) -> Option<&Cache> {
        Some(&self.parts.cache)
    }

    fn listener(&self) -> Option<&dyn Fn(Answer)> {
        Some(self.listener)
    }

    fn discard(&self) -> Option<Discard> {
        Some(threads::discard)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::problem::{NoFiles, Overrides, analyze};
    use crate::render::{Notation, Report};
    use crate::syntax::{Document, Language};

    fn solve(parts: &PartCache, text: &str) -> Answer {
        let analysis = analyze(Document::new(Language::Soqe, text), None, &NoFiles, &Overrides::default());
        parts.solve(analysis.units[0].build().unwrap(), &Options::default(), &Cancel::new(), &drop)
    }

    #[test]
    fn an_answer_from_the_cache_is_that_of_a_fresh_run() {
        let text: String = (0..100).map(|n| format!("eliminate X{n}. X{n}(a{n}). ~X{n}(u) | B(u).\n")).collect();
        let (parts, edited) = (PartCache::default(), text.replace("(a7)", "(f(b))"));
        solve(&parts, &text);
        let answer = solve(&parts, &edited);
        let shown = |answer: &Answer| Report::new("main", answer, Notation::Soqe).to_string();
        assert_eq!(shown(&answer), shown(&solve(&PartCache::default(), &edited)));
    }

    #[test]
    fn only_the_newest_answers_are_kept() {
        let (mut recent, answer) = (Recent::default(), Arc::new(solve(&PartCache::default(), "eliminate X. X.")));
        let key =
            |number: usize| AnswerKey { fingerprint: number as u128, options: Options::default(), forgotten: None };
        let dropped: usize = (0..=MOST_ANSWERS).map(|number| recent.put(key(number), answer.clone()).len()).sum();
        assert_eq!((dropped, recent.take(&key(0)).is_some(), recent.take(&key(1)).is_some()), (1, false, true));
    }
}
