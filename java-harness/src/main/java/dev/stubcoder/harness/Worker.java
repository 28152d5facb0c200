package dev.stubcoder.harness;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import dev.stubcoder.harness.compile.Javac;
import dev.stubcoder.harness.guard.Guard;
import dev.stubcoder.harness.run.Proof;
import dev.stubcoder.harness.run.Trial;
import dev.stubcoder.harness.wire.Json;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;

/** Answers the server's requests, one line of JSON each, and ends when its input does, whatever a test is doing. */
public final class Worker {
    /** Native code and child processes can still write to the real output, so the server reads marked lines only. */
    private static final String MARK = "\n@stubcoder ";

    private Javac javac;
    private Trial trial;

    private Worker() {}

    public static void main(String[] arguments) throws InterruptedException, IOException {
        PrintStream replies = System.out;
        BlockingQueue<String> requests = listen(System.in);
        WarmUp.start();
        Worker worker = new Worker();
        while (true) {
            String request = requests.take();
            System.setIn(InputStream.nullInputStream());
            System.setOut(new PrintStream(OutputStream.nullOutputStream()));
            System.setErr(new PrintStream(OutputStream.nullOutputStream()));
            replies.write((MARK + worker.reply(request) + "\n").getBytes(StandardCharsets.UTF_8));
            replies.flush();
        }
    }

    private static BlockingQueue<String> listen(InputStream input) {
        BlockingQueue<String> requests = new LinkedBlockingQueue<>();
        Runnable reading = () -> {
            try {
                new BufferedReader(new InputStreamReader(input, StandardCharsets.UTF_8))
                        .lines()
                        .forEach(requests::add);
            } finally {
                Guard.halt(0);
            }
        };
        new Thread(reading, "stubcoder-input").start();
        return requests;
    }

    private JsonObject reply(String line) {
        try {
            JsonObject request = JsonParser.parseString(line).getAsJsonObject();
            return Json.object(
                    "Ok", answer(Json.variant(request), Json.body(request).getAsJsonObject()));
        } catch (Exception | Error fault) {
            StringWriter trace = new StringWriter();
            fault.printStackTrace(new PrintWriter(trace));
            return Json.object("Err", trace.toString());
        }
    }

    private JsonObject answer(String kind, JsonObject request) throws Exception {
        switch (kind) {
            case "read":
                return Guard.unguarded(() -> javac().read(request));
            case "compile":
                return Guard.unguarded(() -> javac().compile(request));
            case "load":
                unload();
                trial = new Trial(request);
                return new JsonObject();
            case "describe":
                return trial.describe(request);
            case "run":
                return trial.run(request);
            case "prove":
                return Proof.run(request);
            case "rest":
                unload();
                return Json.object("worn", Wear.isWorn());
            default:
                throw new IllegalArgumentException("unknown request: " + kind);
        }
    }

    private Javac javac() {
        javac = javac == null ? new Javac() : javac;
        return javac;
    }

    private void unload() {
        if (trial != null) {
            trial.close();
            trial = null;
        }
    }
}
