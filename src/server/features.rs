//! The standard requests that take more than one call of [`crate::ide`].

use std::sync::Arc;
use std::time::Duration;

use rustc_hash::FxHashSet;
use tokio::time::timeout;
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::{Hover, HoverContents, Position, SymbolInformation, Url};

use super::session::Session;
use super::threads::in_pool;
use super::view::{Need, View, internal_error};
use super::{convert, jobs};
use crate::ide::{State, forgetting, hover, symbols};
use crate::problem::Place;

/// How long a hover waits for the work that it has started.
const FORGETTING_WAIT: Duration = Duration::from_millis(200);
const MOST_SYMBOLS: usize = 1000;

pub async fn hover(session: &Arc<Session>, uri: &Url, position: Position) -> Result<Option<Hover>> {
    let Some(view) = session.view(uri, Need::Glance).await? else { return Ok(None) };
    let offset = view.offset(position);
    let forgetting = forgetting_at(session, &view, offset).await;
    view.compute(move |view| {
        let hover = hover::hover(&view.snapshot, offset, forgetting.as_ref())?;
        let contents = HoverContents::Markup(convert::markdown(hover.markdown));
        Some(Hover { contents, range: Some(view.range(hover.span)) })
    })
    .await
}

async fn forgetting_at(session: &Arc<Session>, view: &View, offset: usize) -> Option<State> {
    let wanted = forgetting::wanted(&view.snapshot, offset)?;
    let (key, is_new) = jobs::forget(session, &view.uri, view.keys[wanted.problem].as_ref()?, &view.snapshot, wanted);
    let ended = session.wait(&view.uri, |open| match open.jobs.state(&key) {
        Some(State::Working) if is_new => None,
        state => Some(state.cloned()),
    });
    timeout(FORGETTING_WAIT, ended).await.map_or(Some(State::Working), Option::flatten)
}

/// The matching symbols of one of a view's files.
pub fn symbols_in(view: &View, file: usize, query: &str) -> impl Iterator<Item = SymbolInformation> {
    symbols::search(view.snapshot.file(file), query).into_iter().filter_map(move |(symbol, problem)| {
        let location = view.locate(Place { file, span: symbol.name_span })?;
        Some(convert::symbol_information(symbol, problem, location))
    })
}

/// Searches the open documents and the files that they include.
pub async fn workspace_symbols(session: &Session, query: String) -> Result<Vec<SymbolInformation>> {
    let uris: Vec<Url> = session.lock().documents.keys().cloned().collect();
    let mut views = Vec::new();
    for uri in &uris {
        views.extend(session.view(uri, Need::Syntax).await?);
    }
    let search = move || {
        let mut seen = FxHashSet::default();
        let included =
            views.iter().flat_map(|view| (1..view.snapshot.analysis.files.len()).map(move |file| (view, file)));
        let files = views.iter().map(|view| (view, 0)).chain(included);
        let files = files.filter(|(view, file)| seen.insert(view.uri_of(*file)));
        files.flat_map(|(view, file)| symbols_in(view, file, &query)).take(MOST_SYMBOLS).collect()
    };
    in_pool(search).await.map_err(|fault| internal_error(&fault))
}
