package dev.stubcoder.harness.guard;

import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;

/** One thing that code is about to do to the world outside the JVM. */
final class Effect {
    /** What is learned for one kind allows no other. */
    enum Kind {
        /** Of a file or a folder that does not exist yet. */
        CREATE,
        APPEND,
        /** Of a file's whole content. */
        OVERWRITE,
        /** Of a file that is opened to be written anywhere, as a database's is. */
        UPDATE,
        DELETE,
        /** Of a file that gets another name, or a second one. */
        RENAME,
        SET_ATTRIBUTES,
        START_PROCESS,
        /** A look-up, a ping or a connection, none of which changes anything yet. */
        REACH,
        /** A request or a statement that only reads. */
        QUERY,
        /** Any other request or statement. */
        SEND
    }

    /** Timestamps and random parts differ between two runs of the same code. */
    private static final Pattern CHANGING =
            Pattern.compile("\\p{XDigit}{8}(-\\p{XDigit}{4}){3}-\\p{XDigit}{12}|\\d{8}[-_T]\\d{6,}|\\d{10,}");

    final Kind kind;

    /** For the user: "writing /home/x/a.txt". */
    final String phrase;

    /** The real path of the file, or null for any other target. */
    final Path file;

    /** The names under which the target is learned; any one of them identifies it. */
    final List<String> targets;

    Effect(Kind kind, String phrase, Path file, List<String> targets) {
        this.kind = kind;
        this.phrase = phrase;
        this.file = file;
        this.targets = targets;
    }

    /** Only a new file may differ in a timestamp from the one that was learned. A file that is there may not. */
    static Effect onFile(Kind kind, String verb, Path realPath) {
        String name = realPath.toString();
        return new Effect(kind, verb + " " + name, realPath, List.of(kind == Kind.CREATE ? steady(name) : name));
    }

    static Effect onOther(Kind kind, String phrase, String... targets) {
        return new Effect(kind, phrase, null, List.of(targets));
    }

    static String steady(String text) {
        return CHANGING.matcher(text).replaceAll("#");
    }
}
