package dev.stubcoder.harness.guard;

import java.net.InetAddress;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;

/** One thing that code is about to do to the world outside the JVM. */
final class Effect {
    /** Timestamps and the random part of a temporary file's name differ between two runs of the same code. */
    private static final Pattern CHANGING_NUMBER = Pattern.compile("\\d{10,}");

    /** For the user: "writing /home/x/a.txt". */
    final String phrase;

    /** The real path of the file, or null for a process or a host. */
    final Path file;

    /** The names under which the target is learned; any one of them identifies it. */
    final List<String> targets;

    private Effect(String phrase, Path file, List<String> targets) {
        this.phrase = phrase;
        this.file = file;
        this.targets = targets;
    }

    static Effect onFile(String verb, Path realPath) {
        return new Effect(verb + " " + realPath, realPath, List.of("file " + steady(realPath.toString())));
    }

    /** The arguments are part of the target: having run "rm a" is no licence for "rm b". */
    static Effect ofProcess(String[] command) {
        String target = "command " + steady(String.join("\0", command));
        return new Effect("starting the process " + command[0], null, List.of(target));
    }

    static Effect ofLookUp(String name) {
        return new Effect("looking up the host " + name, null, List.of(host(name)));
    }

    /** A negative port is left out of the phrase. */
    static Effect onHost(String verb, InetAddress address, int port) {
        // Unlike getHostName, toString never asks a name server.
        String text = address.toString();
        String name = text.substring(0, Math.max(0, text.lastIndexOf('/')));
        String number = address.getHostAddress();
        String shown = name.isEmpty() ? number : name;
        if (port >= 0) {
            shown = (shown.contains(":") ? "[" + shown + "]" : shown) + ":" + port;
        }
        return new Effect(verb + " " + shown, null, List.of(host(number), host(name.isEmpty() ? number : name)));
    }

    private static String host(String name) {
        return "host " + name.toLowerCase(Locale.ROOT);
    }

    private static String steady(String text) {
        return CHANGING_NUMBER.matcher(text).replaceAll("#");
    }
}
