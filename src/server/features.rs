//! The standard requests that take more than one call of [`crate::ide`].

use std::sync::Arc;
use std::time::Duration;

use tokio::time::timeout;
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::{Hover, Position, SymbolInformation, Url};

use super::session::Session;
use super::settings::Trigger;
use super::view::{Need, View};
use super::{convert, work};
use crate::eliminate::{self, Options};
use crate::ide::hover::{self, Aside};
use crate::ide::snapshot::WorkState;
use crate::ide::{forgetting, slice, symbols};
use crate::logic::Cancel;
use crate::problem::FileSpan;

/// How long a hover waits for the work that it has started.
const FORGETTING_WAIT: Duration = Duration::from_millis(200);
/// The work on a slice, which is done while the hover waits. What takes more is left to the problem's job.
const SLICE_STEPS: u64 = 1000;
const SLICE_TIME: Duration = Duration::from_millis(50);

pub async fn hover(session: &Arc<Session>, uri: &Url, position: Position) -> Result<Option<Hover>> {
    let Some(view) = session.view(uri, Need::Glance).await? else { return Ok(None) };
    let (offset, options) = (view.offset(position), slice_options(session, uri));
    let forgetting = forgetting_at(session, &view, offset).await.map(Aside::Forgetting);
    view.compute(move |view| {
        let aside = forgetting.or_else(|| solve_slice(view, offset, &options?));
        Some(convert::hover(view, hover::hover(&view.snapshot, offset, aside.as_ref(), view.abilities.hover)?))
    })
    .await
}

/// `None` if the settings start no work at an edit, or if the included files are not those that were analysed.
fn slice_options(session: &Session, uri: &Url) -> Option<Options> {
    let workspace = session.lock();
    let open = workspace.documents.get(uri)?;
    let is_sound = !workspace.has_old_includes(open.checked.as_ref()?) && !open.is_behind_disk;
    (is_sound && workspace.settings.run == Trigger::Change).then(|| workspace.settings.options.clone())
}

fn solve_slice(view: &View, offset: usize, options: &Options) -> Option<Aside> {
    let unit = slice::at(&view.snapshot, offset)?;
    let own = unit.options(options);
    let (step_limit, time_limit) = (own.step_limit.min(SLICE_STEPS), Some(SLICE_TIME));
    let options = Options { step_limit, time_limit, witnesses: 1, prover: None, ..own };
    let answer = eliminate::solve(unit.build()?, &options, &Cancel::new(), &eliminate::InTurn);
    (!answer.solutions.is_empty()).then(|| Aside::Slice(Box::new(answer)))
}

async fn forgetting_at(session: &Arc<Session>, view: &View, offset: usize) -> Option<WorkState> {
    let wanted = forgetting::wanted(&view.snapshot, offset)?;
    let (key, is_new) = work::forget(session, &view.uri, view.keys[wanted.problem].as_ref()?, &view.snapshot, wanted);
    let ended = session.wait(&view.uri, |open| match open.jobs.state(&key) {
        Some(WorkState::Working) if is_new => None,
        state => Some(state.cloned()),
    });
    timeout(FORGETTING_WAIT, ended).await.map_or(Some(WorkState::Working), Option::flatten)
}

/// The matching symbols of one of a view's files.
pub fn symbols_in(view: &View, file: usize, query: &str) -> impl Iterator<Item = SymbolInformation> {
    symbols::search(view.snapshot.file(file), query).into_iter().filter_map(move |(symbol, problem)| {
        let location = view.locate(FileSpan { file, span: symbol.name_span })?;
        Some(convert::symbol_information(view, symbol, problem, location))
    })
}
