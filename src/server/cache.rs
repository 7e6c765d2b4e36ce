//! Answers that are kept so that an edit starts no more work than it must.

use std::collections::VecDeque;
use std::hash::{Hash, Hasher};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use rustc_hash::FxHashMap;

use crate::eliminate::{self, Answer, Group, GroupAnswer, Options, Problem};
use crate::logic::Cancel;

const MOST_ANSWERS: usize = 32;
const MOST_BYTES: usize = 16 << 20;

/// All that an answer depends on.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Key {
    pub fingerprint: u128,
    pub options: Options,
    /// A predicate that is eliminated beyond those that the problem names.
    pub forgotten: Option<String>,
}

impl Hash for Key {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.fingerprint.hash(hasher);
    }
}

/// The last few answers that no open problem has any more. An undo, or the end of a syntax error, finds them here.
#[derive(Default)]
pub struct Recent(VecDeque<(Key, Arc<Answer>)>);

impl Recent {
    pub fn take(&mut self, key: &Key) -> Option<Arc<Answer>> {
        let position = self.0.iter().position(|(known, _)| known == key)?;
        self.0.remove(position).map(|(_, answer)| answer)
    }

    /// Gives back what no longer fits. The newest stays whatever its size, which is that of a problem just edited.
    pub fn put(&mut self, key: Key, answer: Arc<Answer>) -> Vec<Arc<Answer>> {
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

/// The answers to the groups of one problem, from one version to the next.
#[derive(Default)]
pub struct Groups {
    /// Each with the number of the last run that had the group.
    answers: Mutex<FxHashMap<u128, (usize, Arc<GroupAnswer>)>>,
    runs: AtomicUsize,
    /// Of the latest run: the groups that are answered, and all.
    tally: [AtomicUsize; 2],
}

impl Groups {
    /// Answers a problem, and then forgets the groups that it does not have.
    pub fn solve(&self, problem: Problem, options: &Options, cancel: &Cancel) -> Answer {
        let run = self.runs.fetch_add(1, Ordering::Relaxed) + 1;
        self.tally.iter().for_each(|count| count.store(0, Ordering::Relaxed));
        let answer = eliminate::solve(problem, options, cancel, &|groups| self.answer_all(groups, run, cancel));
        if !cancel.is_cancelled() {
            self.answers().retain(|_, (last_run, _)| *last_run >= run);
        }
        answer
    }

    /// How many groups are answered, out of how many.
    pub fn tally(&self) -> [usize; 2] {
        self.tally.each_ref().map(|count| count.load(Ordering::Relaxed))
    }

    /// Stops short on a cancel, after which nobody looks at the answer.
    fn answer_all(&self, groups: &[Group], run: usize, cancel: &Cancel) -> Vec<Arc<GroupAnswer>> {
        self.tally[1].fetch_add(groups.len(), Ordering::Relaxed);
        let answer = |group| {
            let answer = self.answer(group, run);
            self.tally[0].fetch_add(1, Ordering::Relaxed);
            answer
        };
        groups.iter().take_while(|_| !cancel.is_cancelled()).map(answer).collect()
    }

    fn answer(&self, group: &Group, run: usize) -> Arc<GroupAnswer> {
        let fingerprint = group.fingerprint();
        let known = self.answers().get(&fingerprint).map(|(_, answer)| answer.clone());
        let answer = known.unwrap_or_else(|| Arc::new(group.solve()));
        if answer.is_reusable() {
            self.answers().insert(fingerprint, (run, answer.clone()));
        }
        answer
    }

    fn answers(&self) -> MutexGuard<'_, FxHashMap<u128, (usize, Arc<GroupAnswer>)>> {
        self.answers.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::problem::{Disk, Overrides, analyze};
    use crate::syntax::{Document, Language};

    fn solve(groups: &Groups, text: &str) -> Answer {
        let analysis = analyze(&Document::new(Language::Soqe, text), None, &Disk, &Overrides::default());
        groups.solve(analysis.units[0].build().unwrap(), &Options::default(), &Cancel::new())
    }

    #[test]
    fn an_edit_redoes_only_its_group() {
        let text: String = (0..100).map(|n| format!("eliminate X{n}. X{n}(a{n}). ~X{n}(u) | B(u).\n")).collect();
        let (groups, edited) = (Groups::default(), text.replace("(a7)", "(f(b))"));
        solve(&groups, &text);
        let before = groups.answers().clone();
        let answer = solve(&groups, &edited);
        let is_reused = |(_, now): &&(usize, _)| before.values().any(|(_, then)| Arc::ptr_eq(now, then));
        assert_eq!(groups.answers().values().filter(is_reused).count(), 99);
        assert_eq!((groups.answers().len(), groups.tally()), (100, [100, 100]));
        let shown = |answer: &Answer| crate::ide::answer::in_full("main", answer);
        assert_eq!(shown(&answer), shown(&solve(&Groups::default(), &edited)));
    }

    #[test]
    fn only_the_newest_answers_are_kept() {
        let (mut recent, answer) = (Recent::default(), Arc::new(solve(&Groups::default(), "eliminate X. X.")));
        let key = |number: usize| Key { fingerprint: number as u128, options: Options::default(), forgotten: None };
        let dropped: usize = (0..=MOST_ANSWERS).map(|number| recent.put(key(number), answer.clone()).len()).sum();
        assert_eq!((dropped, recent.take(&key(0)).is_some(), recent.take(&key(1)).is_some()), (1, false, true));
    }
}
