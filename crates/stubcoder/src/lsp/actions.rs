//! The engine's actions as code actions and commands. Each command takes one argument: a `Location`.

use engine::Action;
use serde_json::json;
use tower_lsp::lsp_types::{
    CodeAction, CodeActionKind, CodeActionOrCommand, CodeActionParams, Command, Diagnostic, Location, Range,
};

use super::background::DIAGNOSTIC_SOURCE;
use super::documents::Document;
use super::findings::{Findings, QuickFix};

pub const ALL: [Action; 8] = [
    Action::Generate,
    Action::Repair,
    Action::RepairFile,
    Action::GenerateFile,
    Action::Audit,
    Action::Cover,
    Action::Complete,
    Action::Catch,
];
/// Applies the better stubs for the audit's finding at the location.
pub const FIX: &str = "stubcoder.fix";

pub fn command_name(action: Action) -> &'static str {
    match action {
        Action::Generate => "stubcoder.generate",
        Action::GenerateFile => "stubcoder.generateFile",
        Action::Repair => "stubcoder.repair",
        Action::RepairFile => "stubcoder.repairFile",
        Action::Audit => "stubcoder.audit",
        Action::Cover => "stubcoder.cover",
        Action::Complete => "stubcoder.complete",
        Action::Catch => "stubcoder.catch",
    }
}

/// From syntax alone, since clients ask whenever the caret moves. Without `literals`, bare commands.
pub fn offered(
    document: &Document,
    findings: &Findings,
    params: CodeActionParams,
    literals: bool,
) -> Vec<CodeActionOrCommand> {
    let wanted = |kind: &CodeActionKind| {
        let covers = |only: &CodeActionKind| format!("{}.", kind.as_str()).starts_with(&format!("{}.", only.as_str()));
        params.context.only.as_ref().is_none_or(|only| only.iter().any(covers))
    };
    let mut found = Vec::new();
    let broken = params
        .context
        .diagnostics
        .iter()
        .find(|it| it.source.as_deref() == Some(DIAGNOSTIC_SOURCE) && it.code.is_none());
    let fixed = broken.filter(|_| wanted(&CodeActionKind::QUICKFIX));
    found.extend(fixed.map(|diagnostic| quick_fix(document, Action::Repair, diagnostic)));
    let fixes = findings.fixes_at(document, params.range).into_iter().filter(|_| wanted(&CodeActionKind::QUICKFIX));
    found.extend(fixes.map(|(diagnostic, fix)| better_stubs(document, diagnostic, &fix)));
    let gaps = findings.gaps_at(document, params.range).into_iter().filter(|_| wanted(&CodeActionKind::QUICKFIX));
    found.extend(gaps.take(1).map(|it| CodeAction { is_preferred: None, ..quick_fix(document, Action::Catch, &it) }));
    // Not quick fixes, because LSP4IJ hides one that has no diagnostic.
    if wanted(&CodeActionKind::REFACTOR_REWRITE) {
        let offer = engine::offer(&document.text, document.positions().offsets(params.range));
        let others = offer.actions.into_iter().filter(|&action| action != Action::Repair || fixed.is_none());
        found.extend(others.map(|action| rewrite(document, action, params.range)));
    }
    if literals {
        found.into_iter().map(Into::into).collect()
    } else {
        found.into_iter().filter_map(|action| action.command).map(Into::into).collect()
    }
}

fn rewrite(document: &Document, action: Action, range: Range) -> CodeAction {
    let arguments = vec![json!(Location::new(document.uri.clone(), range))];
    CodeAction {
        title: action.title().into(),
        kind: Some(CodeActionKind::REFACTOR_REWRITE),
        command: Some(Command::new(action.title().into(), command_name(action).into(), Some(arguments))),
        ..CodeAction::default()
    }
}

fn better_stubs(document: &Document, diagnostic: Diagnostic, fix: &QuickFix) -> CodeAction {
    let (title, at) =
        (format!("{} in {}", QuickFix::TITLE, fix.test), Location::new(document.uri.clone(), diagnostic.range));
    CodeAction {
        command: Some(Command::new(title.clone(), FIX.into(), Some(vec![json!(at)]))),
        title,
        kind: Some(CodeActionKind::QUICKFIX),
        diagnostics: Some(vec![diagnostic]),
        ..CodeAction::default()
    }
}

fn quick_fix(document: &Document, action: Action, diagnostic: &Diagnostic) -> CodeAction {
    CodeAction {
        kind: Some(CodeActionKind::QUICKFIX),
        diagnostics: Some(vec![diagnostic.clone()]),
        is_preferred: Some(true),
        ..rewrite(document, action, diagnostic.range)
    }
}
