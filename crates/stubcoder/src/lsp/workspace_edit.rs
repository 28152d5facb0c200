//! The engine's edit as the protocol has it.

use engine::{Edit, FileEdit};
use tower_lsp::lsp_types::{
    CreateFile, DocumentChangeOperation, DocumentChanges, OneOf, OptionalVersionedTextDocumentIdentifier, ResourceOp,
    TextDocumentEdit, TextEdit, Url, WorkspaceEdit,
};

use super::documents::{Documents, saved_text};
use super::positions::Positions;

/// Nothing, if one of the files no longer has the lines for which the edit was made. Reads the disk.
pub fn workspace_edit(edit: &Edit, documents: &Documents, versioned: bool) -> Option<WorkspaceEdit> {
    if let [new] = &edit.files[..]
        && new.is_of_a_new_file()
        && documents.at(&new.file).is_none()
    {
        return creation(new);
    }
    let files = edit.files.iter().map(|file| document_edit(file, documents)).collect::<Option<Vec<_>>>()?;
    if !versioned {
        return Some(WorkspaceEdit::new(files.into_iter().map(|(document, edits)| (document.uri, edits)).collect()));
    }
    let changes = files.into_iter().map(|(text_document, edits)| TextDocumentEdit {
        text_document,
        edits: edits.into_iter().map(OneOf::Left).collect(),
    });
    Some(WorkspaceEdit {
        document_changes: Some(DocumentChanges::Edits(changes.collect())),
        ..WorkspaceEdit::default()
    })
}

/// Whether the file, open or on disk, reads as the edit leaves it.
pub fn is_applied(file: &FileEdit, documents: &Documents) -> bool {
    let open = Url::from_file_path(&file.file).ok().and_then(|uri| documents.get(&uri));
    let text = open.map(|open| open.text.to_string()).or_else(|| saved_text(&file.file));
    text.is_some_and(|text| text.lines().eq(file.edited().lines()))
}

fn creation(file: &FileEdit) -> Option<WorkspaceEdit> {
    let uri = Url::from_file_path(&file.file).ok()?;
    let create = ResourceOp::Create(CreateFile { uri: uri.clone(), options: None, annotation_id: None });
    let text_document = OptionalVersionedTextDocumentIdentifier { uri, version: None };
    let fill =
        TextDocumentEdit { text_document, edits: vec![OneOf::Left(TextEdit::new(Default::default(), file.edited()))] };
    let steps = vec![DocumentChangeOperation::Op(create), DocumentChangeOperation::Edit(fill)];
    Some(WorkspaceEdit { document_changes: Some(DocumentChanges::Operations(steps)), ..WorkspaceEdit::default() })
}

fn document_edit(
    file: &FileEdit,
    documents: &Documents,
) -> Option<(OptionalVersionedTextDocumentIdentifier, Vec<TextEdit>)> {
    let uri = Url::from_file_path(&file.file).ok()?;
    let (uri, version, marked, text) = match documents.get(&uri) {
        Some(open) => (open.uri, Some(open.version), open.marked, open.text.to_string()),
        None => (uri, None, false, saved_text(&file.file)?),
    };
    let positions = Positions::new(&file.original, marked);
    let edits = file.changes.iter().map(|change| TextEdit::new(positions.range(&change.range), change.text.clone()));
    text.lines()
        .eq(file.original.lines())
        .then(|| (OptionalVersionedTextDocumentIdentifier { uri, version }, edits.collect()))
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    #[test]
    fn an_edit_reaches_open_and_closed_files_unless_one_has_changed() {
        let (folder, documents) = (tempfile::tempdir().unwrap(), Documents::default());
        let [test, base] = ["ATest.java", "Base.java"].map(|name| folder.path().join(name));
        documents.put(Url::from_file_path(&test).unwrap(), 7, "a\n");
        std::fs::write(&base, "b\nc\n").unwrap();
        let mut edit = Edit::of(&test, "a\n", "x\n");
        edit.append(&Edit::of(&base, "b\nc\n", "b\ny\n"));

        let changes = json!(workspace_edit(&edit, &documents, true))["documentChanges"].clone();
        assert_eq!([0, 1].map(|file| changes[file]["textDocument"]["version"].clone()), [json!(7), json!(null)]);
        assert_eq!(changes[1]["edits"][0]["range"]["start"]["line"], 1);
        assert_eq!(workspace_edit(&edit, &documents, false).unwrap().changes.unwrap().len(), 2);

        std::fs::write(&base, "typed\nb\nc\n").unwrap();
        assert_eq!(workspace_edit(&edit, &documents, true), None);
    }
}
