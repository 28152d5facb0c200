package stubcoder.intellij;

import java.nio.file.Path;
import java.util.List;
import org.eclipse.lsp4j.ClientCapabilities;
import org.eclipse.lsp4j.ClientInfo;
import org.eclipse.lsp4j.CodeActionCapabilities;
import org.eclipse.lsp4j.CodeActionKindCapabilities;
import org.eclipse.lsp4j.CodeActionLiteralSupportCapabilities;
import org.eclipse.lsp4j.CodeActionResolveSupportCapabilities;
import org.eclipse.lsp4j.DidChangeConfigurationCapabilities;
import org.eclipse.lsp4j.ExecuteCommandCapabilities;
import org.eclipse.lsp4j.GeneralClientCapabilities;
import org.eclipse.lsp4j.InitializeParams;
import org.eclipse.lsp4j.PublishDiagnosticsCapabilities;
import org.eclipse.lsp4j.TextDocumentClientCapabilities;
import org.eclipse.lsp4j.WindowClientCapabilities;
import org.eclipse.lsp4j.WorkspaceClientCapabilities;
import org.eclipse.lsp4j.WorkspaceEditCapabilities;
import org.eclipse.lsp4j.WorkspaceFolder;

/** The {@code initialize} request of LSP4IJ, with its capabilities for the features that the server has. */
final class Greeting {
    private Greeting() {}

    static InitializeParams in(Path project) {
        var window = new WindowClientCapabilities();
        window.setWorkDoneProgress(true);
        var general = new GeneralClientCapabilities();
        general.setPositionEncodings(List.of("utf-16"));
        var capabilities = new ClientCapabilities(workspace(), documents(), window, null);
        capabilities.setGeneral(general);

        var greeting = new InitializeParams();
        greeting.setClientInfo(new ClientInfo("IntelliJ IDEA", "2024.2"));
        greeting.setProcessId(Math.toIntExact(ProcessHandle.current().pid()));
        greeting.setWorkspaceFolders(List.of(new WorkspaceFolder(project.toUri().toString(), "library")));
        greeting.setCapabilities(capabilities);
        return greeting;
    }

    private static WorkspaceClientCapabilities workspace() {
        var edits = new WorkspaceEditCapabilities();
        edits.setDocumentChanges(true);
        var workspace = new WorkspaceClientCapabilities();
        workspace.setWorkspaceEdit(edits);
        workspace.setApplyEdit(true);
        workspace.setConfiguration(true);
        workspace.setWorkspaceFolders(true);
        workspace.setExecuteCommand(new ExecuteCommandCapabilities(true));
        workspace.setDidChangeConfiguration(new DidChangeConfigurationCapabilities(true));
        return workspace;
    }

    private static TextDocumentClientCapabilities documents() {
        var kinds = new CodeActionKindCapabilities(List.of(
                "quickfix",
                "refactor",
                "refactor.extract",
                "refactor.inline",
                "refactor.rewrite",
                "source",
                "source.organizeImports"));
        var actions = new CodeActionCapabilities(new CodeActionLiteralSupportCapabilities(kinds), true);
        actions.setDataSupport(true);
        actions.setResolveSupport(new CodeActionResolveSupportCapabilities(List.of("edit")));
        var documents = new TextDocumentClientCapabilities();
        documents.setCodeAction(actions);
        documents.setPublishDiagnostics(new PublishDiagnosticsCapabilities(true));
        return documents;
    }
}
