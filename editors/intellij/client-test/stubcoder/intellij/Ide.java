package stubcoder.intellij;

import static java.util.concurrent.CompletableFuture.completedFuture;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import org.eclipse.lsp4j.ApplyWorkspaceEditParams;
import org.eclipse.lsp4j.ApplyWorkspaceEditResponse;
import org.eclipse.lsp4j.CodeAction;
import org.eclipse.lsp4j.CodeActionContext;
import org.eclipse.lsp4j.CodeActionKind;
import org.eclipse.lsp4j.CodeActionParams;
import org.eclipse.lsp4j.CodeActionTriggerKind;
import org.eclipse.lsp4j.Command;
import org.eclipse.lsp4j.ConfigurationParams;
import org.eclipse.lsp4j.DidChangeConfigurationParams;
import org.eclipse.lsp4j.DidOpenTextDocumentParams;
import org.eclipse.lsp4j.ExecuteCommandParams;
import org.eclipse.lsp4j.InitializedParams;
import org.eclipse.lsp4j.MessageActionItem;
import org.eclipse.lsp4j.MessageParams;
import org.eclipse.lsp4j.ProgressParams;
import org.eclipse.lsp4j.PublishDiagnosticsParams;
import org.eclipse.lsp4j.Range;
import org.eclipse.lsp4j.ShowMessageRequestParams;
import org.eclipse.lsp4j.TextDocumentIdentifier;
import org.eclipse.lsp4j.TextDocumentItem;
import org.eclipse.lsp4j.WorkDoneProgressCancelParams;
import org.eclipse.lsp4j.WorkDoneProgressCreateParams;
import org.eclipse.lsp4j.jsonrpc.messages.Either;
import org.eclipse.lsp4j.launch.LSPLauncher;
import org.eclipse.lsp4j.services.LanguageClient;
import org.eclipse.lsp4j.services.LanguageServer;

/** Stands in for IntelliJ with our template imported: the messages of LSP4IJ 0.20.1, in its order. */
final class Ide implements LanguageClient {
    private final BlockingQueue<Object> heard = new LinkedBlockingQueue<>();
    private final JsonObject settings = templateFile("settings.json");
    private Process process;
    private LanguageServer server;
    private List<String> commands;

    void start(Path project) throws IOException {
        String command = templateFile("template.json")
                .getAsJsonObject("programArgs")
                .get("default")
                .getAsString();
        process = new ProcessBuilder(command.split(" "))
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
        var launcher = LSPLauncher.createClientLauncher(this, process.getInputStream(), process.getOutputStream());
        launcher.startListening();
        server = launcher.getRemoteProxy();
        var capabilities = server.initialize(Greeting.in(project)).join().getCapabilities();
        commands = capabilities.getExecuteCommandProvider().getCommands();
        server.initialized(new InitializedParams());
        server.getWorkspaceService().didChangeConfiguration(new DidChangeConfigurationParams(settings));
    }

    /** Returns the server's exit code. */
    int stop() throws InterruptedException {
        server.shutdown().join();
        server.exit();
        return process.waitFor();
    }

    void set(String name, String value) {
        settings.getAsJsonObject("stubcoder").addProperty(name, value);
    }

    void open(Path file) throws IOException {
        var document = new TextDocumentItem(file.toUri().toString(), "java", 1, Files.readString(file));
        server.getTextDocumentService().didOpen(new DidOpenTextDocumentParams(document));
    }

    /** Alt+Enter on a selection, then the entry of that title. */
    void runIntention(String title, Path file, Range selection) {
        var context = new CodeActionContext(List.of());
        context.setTriggerKind(CodeActionTriggerKind.Automatic);
        var asked = new CodeActionParams(new TextDocumentIdentifier(file.toUri().toString()), selection, context);
        // LSP4IJ hides a quick fix here, and sends the server only the commands that it listed at the start.
        Command command = server.getTextDocumentService().codeAction(asked).join().stream()
                .map(Either::getRight)
                .filter(action -> !CodeActionKind.QuickFix.equals(action.getKind()) && title.equals(action.getTitle()))
                .map(CodeAction::getCommand)
                .filter(offered -> commands.contains(offered.getCommand()))
                .findFirst()
                .orElseThrow(() -> new AssertionError(title + " is not offered"));
        server.getWorkspaceService()
                .executeCommand(new ExecuteCommandParams(command.getCommand(), command.getArguments()))
                .join();
    }

    /** LSP4IJ keeps every token as a string, and sends it back as one. */
    void cancel(WorkDoneProgressCreateParams progress) {
        String token = progress.getToken().get().toString();
        server.cancelProgress(new WorkDoneProgressCancelParams(Either.forLeft(token)));
    }

    /** Waits for the next message of a kind, and drops those before it. */
    <T> T next(Class<T> kind) throws InterruptedException {
        Object message = heard.take();
        while (!kind.isInstance(message)) {
            if (message instanceof MessageParams || message instanceof ApplyWorkspaceEditParams) {
                throw new AssertionError("Expected " + kind.getSimpleName() + " before " + message);
            }
            message = heard.take();
        }
        return kind.cast(message);
    }

    @Override
    public CompletableFuture<List<Object>> configuration(ConfigurationParams params) {
        return completedFuture(params.getItems().stream()
                .<Object>map(item -> settings.get(item.getSection()))
                .toList());
    }

    @Override
    public CompletableFuture<Void> createProgress(WorkDoneProgressCreateParams params) {
        heard.add(params);
        return completedFuture(null);
    }

    @Override
    public void notifyProgress(ProgressParams params) {
        heard.add(params.getValue().getLeft());
    }

    @Override
    public CompletableFuture<ApplyWorkspaceEditResponse> applyEdit(ApplyWorkspaceEditParams params) {
        heard.add(params);
        return completedFuture(new ApplyWorkspaceEditResponse(true));
    }

    @Override
    public void showMessage(MessageParams params) {
        heard.add(params);
    }

    @Override
    public CompletableFuture<MessageActionItem> showMessageRequest(ShowMessageRequestParams params) {
        heard.add(params);
        return completedFuture(null);
    }

    @Override
    public void publishDiagnostics(PublishDiagnosticsParams params) {
        heard.add(params);
    }

    @Override
    public void logMessage(MessageParams params) {
        heard.add(params.getMessage());
    }

    @Override
    public void telemetryEvent(Object event) {
        heard.add(event);
    }

    private static JsonObject templateFile(String name) {
        try {
            return JsonParser.parseString(Files.readString(Path.of("template", name)))
                    .getAsJsonObject();
        } catch (IOException cause) {
            throw new AssertionError(cause);
        }
    }
}
