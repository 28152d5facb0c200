package dev.stubcoder.harness;

import dev.stubcoder.harness.compile.Javac;
import dev.stubcoder.harness.guard.Guard;
import dev.stubcoder.harness.guard.WorkerFolder;
import dev.stubcoder.harness.instrument.CodeMap;
import dev.stubcoder.harness.mockito.MockedReflection;
import dev.stubcoder.harness.protocol.Reply;
import dev.stubcoder.harness.protocol.Request;
import dev.stubcoder.harness.protocol.Wire;
import dev.stubcoder.harness.run.PreparedTest;
import dev.stubcoder.harness.run.Proof;
import java.io.BufferedReader;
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
    private PreparedTest test;

    private Worker() {}

    public static void main(String[] arguments) throws Exception {
        PrintStream replies = System.out;
        WorkerFolder.claim();
        BlockingQueue<String> requests = listen(System.in);
        WarmUp.start();
        Worker worker = new Worker();
        while (true) {
            String request = requests.take();
            WarmUp.noteRequest();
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

    private String reply(String line) {
        try {
            return Wire.encode(answer(Wire.decode(line, Request.class)));
        } catch (Exception | Error fault) {
            StringWriter trace = new StringWriter();
            fault.printStackTrace(new PrintWriter(trace));
            return Wire.encodeFault(trace.toString());
        }
    }

    private Reply answer(Request request) throws Exception {
        if (request instanceof Request.Read) {
            return Guard.unguarded(() -> javac().read((Request.Read) request));
        } else if (request instanceof Request.Compile) {
            return Guard.unguarded(() -> javac().compile((Request.Compile) request));
        } else if (request instanceof Request.Load) {
            unload();
            test = new PreparedTest((Request.Load) request);
            return new Reply.Done();
        } else if (request instanceof Request.Describe) {
            return test.describe((Request.Describe) request);
        } else if (request instanceof Request.Run) {
            return test.run((Request.Run) request);
        } else if (request instanceof Request.Trial) {
            return test.trial((Request.Trial) request);
        } else if (request instanceof Request.Survey) {
            return CodeMap.survey((Request.Survey) request);
        } else if (request instanceof Request.Prove) {
            return Proof.run((Request.Prove) request);
        } else if (request instanceof Request.Rest) {
            unload();
            Guard.endRequest();
            return new Reply.Rested(
                    ResourceUsage.isExcessive() || MockedReflection.hasHappened() || Guard.holdsStore());
        }
        throw new IllegalArgumentException("cannot answer " + request);
    }

    private Javac javac() {
        javac = javac == null ? new Javac() : javac;
        return javac;
    }

    private void unload() {
        if (test != null) {
            test.close();
            test = null;
        }
    }
}
