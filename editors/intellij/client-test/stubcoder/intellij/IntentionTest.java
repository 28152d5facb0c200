package stubcoder.intellij;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.eclipse.lsp4j.ApplyWorkspaceEditParams;
import org.eclipse.lsp4j.MessageParams;
import org.eclipse.lsp4j.MessageType;
import org.eclipse.lsp4j.Position;
import org.eclipse.lsp4j.Range;
import org.eclipse.lsp4j.TextDocumentEdit;
import org.eclipse.lsp4j.TextEdit;
import org.eclipse.lsp4j.WorkDoneProgressBegin;
import org.eclipse.lsp4j.WorkDoneProgressCreateParams;
import org.eclipse.lsp4j.WorkDoneProgressEnd;
import org.eclipse.lsp4j.WorkDoneProgressReport;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(value = 180, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
final class IntentionTest {
    private final Path project =
            Path.of(Objects.requireNonNull(System.getenv("PROJECT"), "run this through editors/test"));
    private final Ide ide = new Ide();

    @BeforeEach
    void start() throws IOException {
        ide.start(project);
    }

    @AfterEach
    void stop() throws InterruptedException {
        assertEquals(0, ide.stop());
    }

    @Test
    void aSelectedStubIsRepairedBeforeTheProgressEnds() throws Exception {
        Path file = runOnLine("Repair stub code", "LateFeesTest.java", "daysOnLoan");

        WorkDoneProgressBegin begin = ide.next(WorkDoneProgressBegin.class);
        assertEquals("Repair stub code", begin.getTitle());
        assertTrue(begin.getCancellable());
        var changes = ide.next(ApplyWorkspaceEditParams.class).getEdit().getDocumentChanges();
        assertEquals(1, changes.size());
        String broken = Files.readString(file);
        assertEquals(
                broken.replace("daysOnLoan", "daysOverdue"),
                edited(broken, changes.get(0).getLeft()));
        // The old method still exists, so the repair changes what the test says.
        assertEquals(MessageType.Warning, ide.next(MessageParams.class).getType());
        assertTrue(ide.next(WorkDoneProgressEnd.class).getMessage().contains("daysOverdue"));
    }

    @Test
    void aCancelledSearchEndsWithoutAnEdit() throws Exception {
        runOnLine("Generate stub code", "HopelessTest.java", "assertEquals(");

        WorkDoneProgressCreateParams progress = ide.next(WorkDoneProgressCreateParams.class);
        String report;
        do {
            report = ide.next(WorkDoneProgressReport.class).getMessage();
        } while (!report.startsWith("Searching"));
        ide.cancel(progress);
        assertEquals("Cancelled.", ide.next(WorkDoneProgressEnd.class).getMessage());
    }

    @Test
    void aMessageIsEscapedBecauseLsp4ijRendersItAsMarkdown() throws Exception {
        ide.set("strategy", "<b>");
        runOnLine("Repair stub code", "LateFeesTest.java", "daysOnLoan");

        String message = ide.next(MessageParams.class).getMessage();
        assertTrue(message.contains("cannot be \"\\<b\\>\""), message);
    }

    private Path runOnLine(String title, String name, String text) throws IOException {
        Path file = project.resolve("src/test/java/library").resolve(name);
        List<String> lines = Files.readAllLines(file);
        int line = IntStream.range(0, lines.size())
                .filter(at -> lines.get(at).contains(text))
                .findFirst()
                .orElseThrow();
        ide.open(file);
        ide.runIntention(title, file, new Range(new Position(line, 0), new Position(line + 1, 0)));
        return file;
    }

    private static String edited(String text, TextDocumentEdit change) {
        var result = new StringBuilder(text);
        for (int last = change.getEdits().size() - 1; last >= 0; last--) {
            TextEdit edit = change.getEdits().get(last).getLeft();
            result.replace(
                    offset(text, edit.getRange().getStart()),
                    offset(text, edit.getRange().getEnd()),
                    edit.getNewText());
        }
        return result.toString();
    }

    private static int offset(String text, Position position) {
        return text.lines()
                        .limit(position.getLine())
                        .mapToInt(line -> line.length() + 1)
                        .sum()
                + position.getCharacter();
    }
}
