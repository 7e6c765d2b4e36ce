//! The protocol's methods, each handed to the module that does the work.

use std::sync::Arc;

use serde_json::Value;
use tokio::sync::Semaphore;
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::*;
use tower_lsp::{ClientSocket, LanguageServer, LspService};

use super::abilities::Abilities;
use super::session::Session;
use super::transport::{Outbox, Peer};
use super::view::{Need, View};
use super::{actions, capabilities, commands, convert, events, features, related, requests, threads};
use crate::ide::{
    abbreviations, completion, folding, hints, lenses, links, references, rename, selection, signature, symbols, tokens,
};
use crate::syntax::{self, Span};

pub struct Backend {
    pub session: Arc<Session>,
    /// Admits requests on whole documents to half of the pool, which leaves threads for a hover and the analysis.
    bulk: Arc<Semaphore>,
}

pub fn service(outbox: Outbox) -> (LspService<Backend>, ClientSocket) {
    let bulk = Arc::new(Semaphore::new(threads::POOL / 2));
    LspService::build(|client| Backend { session: Arc::new(Session::new(Peer::new(client, outbox))), bulk })
        .custom_method("window/workDoneProgress/cancel", Backend::cancel_progress)
        .custom_method("wscan/answer", Backend::answer)
        .custom_method("wscan/derivation", Backend::derivation)
        .custom_method("wscan/choices", Backend::choices)
        .custom_method("wscan/witnesses", Backend::witnesses)
        .custom_method("wscan/export", Backend::export)
        .finish()
}

impl Backend {
    async fn cancel_progress(&self, params: WorkDoneProgressCancelParams) {
        self.session.reports.cancel(params.token);
    }

    async fn answer(&self, params: requests::Params) -> Result<Option<Value>> {
        requests::answer(&self.session, params).await
    }

    async fn derivation(&self, params: requests::Params) -> Result<Option<Value>> {
        requests::derivation(&self.session, params).await
    }

    async fn choices(&self, params: requests::Params) -> Result<Option<Value>> {
        requests::choices(&self.session, params).await
    }

    async fn witnesses(&self, params: requests::Params) -> Result<Option<Value>> {
        requests::witnesses(&self.session, params).await
    }

    async fn export(&self, params: requests::Params) -> Result<Option<Value>> {
        requests::export(&self.session, params).await
    }

    /// A request whose work grows with the document. Clients send these after each key, and cancel the last.
    async fn throughout<T: Send + 'static>(
        &self,
        document: TextDocumentIdentifier,
        need: Need,
        work: impl FnOnce(&View) -> Option<T> + Send + 'static,
    ) -> Result<Option<T>> {
        let Some(view) = self.session.view(&document.uri, need).await? else { return Ok(None) };
        let turn = self.bulk.clone().acquire_owned().await;
        view.compute(move |view| (work(view), turn).0).await
    }

    /// A request on a position.
    async fn at<T: Send + 'static>(
        &self,
        params: TextDocumentPositionParams,
        need: Need,
        work: impl FnOnce(&View, usize) -> Option<T> + Send + 'static,
    ) -> Result<Option<T>> {
        self.session.on(params.text_document, need, move |view| work(view, view.offset(params.position))).await
    }

    async fn tokens(&self, document: TextDocumentIdentifier, range: Option<Range>) -> Result<Option<SemanticTokens>> {
        self.throughout(document, Need::Syntax, move |view| {
            let span = range.map_or(Span::new(0, usize::MAX), |range| view.positions(0).span(range));
            Some(convert::semantic_tokens(view, tokens::tokens(&view.snapshot, span)))
        })
        .await
    }
}

#[tower_lsp::async_trait]
impl LanguageServer for Backend {
    async fn initialize(&self, params: InitializeParams) -> Result<InitializeResult> {
        let abilities = Abilities::of(&params.capabilities);
        let folders = params.workspace_folders.map(|folders| Vec::from_iter(folders.into_iter().map(|it| it.uri)));
        self.session.folders.change(folders.unwrap_or_else(|| params.root_uri.into_iter().collect()), &[]);
        self.session.initialize(abilities, &params.initialization_options.unwrap_or_default());
        let server = ServerInfo { name: "wscan".to_owned(), version: Some(env!("CARGO_PKG_VERSION").to_owned()) };
        Ok(InitializeResult { capabilities: capabilities::offered(abilities), server_info: Some(server) })
    }

    async fn initialized(&self, _: InitializedParams) {
        self.session.reconfigure(&Value::Null).await;
    }

    async fn shutdown(&self) -> Result<()> {
        self.session.end().await;
        Ok(())
    }

    async fn did_change_configuration(&self, params: DidChangeConfigurationParams) {
        self.session.reconfigure(&params.settings).await;
    }

    async fn did_change_workspace_folders(&self, params: DidChangeWorkspaceFoldersParams) {
        let [added, removed] = [params.event.added, params.event.removed].map(|all| all.into_iter().map(|it| it.uri));
        self.session.folders.change(added.collect(), &Vec::from_iter(removed));
    }

    async fn did_open(&self, params: DidOpenTextDocumentParams) {
        events::open(&self.session, params.text_document);
    }

    async fn did_change(&self, params: DidChangeTextDocumentParams) {
        events::change(&self.session, &params.text_document.uri, params.text_document.version, params.content_changes);
    }

    async fn did_save(&self, params: DidSaveTextDocumentParams) {
        events::save(&self.session, &params.text_document.uri);
    }

    async fn did_close(&self, params: DidCloseTextDocumentParams) {
        events::close(&self.session, &params.text_document.uri);
    }

    async fn execute_command(&self, params: ExecuteCommandParams) -> Result<Option<Value>> {
        match params.command == convert::APPLY_EDIT {
            true => actions::apply(&self.session, params.arguments).map(|()| None),
            false => commands::execute(&self.session, params).map(|()| None),
        }
    }

    async fn hover(&self, params: HoverParams) -> Result<Option<Hover>> {
        let at = params.text_document_position_params;
        features::hover(&self.session, &at.text_document.uri, at.position).await
    }

    async fn code_lens(&self, params: CodeLensParams) -> Result<Option<Vec<CodeLens>>> {
        self.throughout(params.text_document, Need::Answers, |view| {
            Some(lenses::lenses(&view.snapshot).into_iter().map(|lens| convert::lens(view, lens)).collect())
        })
        .await
    }

    async fn code_action(&self, params: CodeActionParams) -> Result<Option<CodeActionResponse>> {
        self.session
            .on(params.text_document, Need::Analysis, move |view| {
                Some(actions::at(view, params.range, params.context.only.as_deref()))
            })
            .await
    }

    async fn completion(&self, params: CompletionParams) -> Result<Option<CompletionResponse>> {
        self.at(params.text_document_position, Need::Syntax, |view, offset| {
            Some(convert::completions(view, completion::completions(&view.snapshot, offset)?).into())
        })
        .await
    }

    async fn signature_help(&self, params: SignatureHelpParams) -> Result<Option<SignatureHelp>> {
        self.at(params.text_document_position_params, Need::Syntax, |view, offset| {
            Some(convert::signature(view, signature::signature(&view.snapshot, offset)?))
        })
        .await
    }

    async fn goto_definition(&self, params: GotoDefinitionParams) -> Result<Option<GotoDefinitionResponse>> {
        self.at(params.text_document_position_params, Need::Analysis, |view, offset| {
            Some(view.locate(references::definition(&view.snapshot, offset)?)?.into())
        })
        .await
    }

    async fn references(&self, params: ReferenceParams) -> Result<Option<Vec<Location>>> {
        related::references(&self.session, params).await
    }

    async fn document_highlight(&self, params: DocumentHighlightParams) -> Result<Option<Vec<DocumentHighlight>>> {
        self.at(params.text_document_position_params, Need::Syntax, |view, offset| {
            let highlight = |it: references::Reference| DocumentHighlight {
                range: view.range(it.place.span),
                kind: Some(if it.is_declaration { DocumentHighlightKind::WRITE } else { DocumentHighlightKind::READ }),
            };
            let found = references::references(&view.snapshot, offset).into_iter();
            Some(found.filter(|reference| reference.place.file == 0).map(highlight).collect())
        })
        .await
    }

    async fn prepare_rename(&self, params: TextDocumentPositionParams) -> Result<Option<PrepareRenameResponse>> {
        self.at(params, Need::Syntax, |view, offset| {
            Some(PrepareRenameResponse::Range(view.range(rename::prepare(&view.snapshot.document, offset)?)))
        })
        .await
    }

    async fn rename(&self, params: RenameParams) -> Result<Option<WorkspaceEdit>> {
        related::rename(&self.session, params).await
    }

    async fn document_symbol(&self, params: DocumentSymbolParams) -> Result<Option<DocumentSymbolResponse>> {
        self.throughout(params.text_document, Need::Syntax, |view| {
            if !view.abilities.nested_symbols {
                return Some(DocumentSymbolResponse::Flat(features::symbols_in(view, 0, "").collect()));
            }
            let outline = symbols::outline(&view.snapshot.document).into_iter();
            Some(DocumentSymbolResponse::Nested(outline.map(|symbol| convert::document_symbol(view, symbol)).collect()))
        })
        .await
    }

    async fn symbol(&self, params: WorkspaceSymbolParams) -> Result<Option<Vec<SymbolInformation>>> {
        related::workspace_symbols(&self.session, params.query).await.map(Some)
    }

    async fn folding_range(&self, params: FoldingRangeParams) -> Result<Option<Vec<FoldingRange>>> {
        self.throughout(params.text_document, Need::Syntax, |view| {
            Some(folding::folds(&view.snapshot.document).into_iter().map(convert::folding_range).collect())
        })
        .await
    }

    async fn selection_range(&self, params: SelectionRangeParams) -> Result<Option<Vec<SelectionRange>>> {
        self.session
            .on(params.text_document, Need::Syntax, move |view| {
                let around = |position| selection::selections(&view.snapshot.document, view.offset(position));
                params.positions.into_iter().map(|position| convert::selection_range(view, around(position))).collect()
            })
            .await
    }

    async fn semantic_tokens_full(&self, params: SemanticTokensParams) -> Result<Option<SemanticTokensResult>> {
        Ok(self.tokens(params.text_document, None).await?.map(Into::into))
    }

    async fn semantic_tokens_range(
        &self,
        params: SemanticTokensRangeParams,
    ) -> Result<Option<SemanticTokensRangeResult>> {
        Ok(self.tokens(params.text_document, Some(params.range)).await?.map(Into::into))
    }

    async fn inlay_hint(&self, params: InlayHintParams) -> Result<Option<Vec<InlayHint>>> {
        if !self.session.lock().settings.inlay_hints {
            return Ok(Some(Vec::new()));
        }
        self.session
            .on(params.text_document, Need::Answers, move |view| {
                let hints = hints::hints(&view.snapshot, view.positions(0).span(params.range));
                Some(hints.into_iter().map(|hint| convert::inlay_hint(view, hint)).collect())
            })
            .await
    }

    async fn formatting(&self, params: DocumentFormattingParams) -> Result<Option<Vec<TextEdit>>> {
        self.throughout(params.text_document, Need::Syntax, |view| {
            let edits = syntax::format_edits(&view.snapshot.document).into_iter();
            Some(edits.map(|edit| convert::text_edit(view.positions(0), edit)).collect())
        })
        .await
    }

    async fn on_type_formatting(&self, params: DocumentOnTypeFormattingParams) -> Result<Option<Vec<TextEdit>>> {
        self.at(params.text_document_position, Need::Syntax, |view, offset| {
            let edit = abbreviations::after_space(&view.snapshot.document, offset)?;
            Some(vec![convert::text_edit(view.positions(0), edit)])
        })
        .await
    }

    async fn document_link(&self, params: DocumentLinkParams) -> Result<Option<Vec<DocumentLink>>> {
        self.session
            .on(params.text_document, Need::Answers, |view| {
                let link = |(span, file)| DocumentLink {
                    range: view.range(span),
                    target: view.uri_of(file),
                    tooltip: None,
                    data: None,
                };
                Some(links::links(&view.snapshot).map(link).collect())
            })
            .await
    }
}
