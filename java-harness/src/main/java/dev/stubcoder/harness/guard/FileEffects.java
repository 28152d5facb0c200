package dev.stubcoder.harness.guard;

import static java.nio.file.StandardOpenOption.APPEND;
import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.TRUNCATE_EXISTING;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.stubcoder.harness.guard.Effect.Kind;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** What an operation does to files, given which of them exist. A file is a Path, a File or a string. */
final class FileEffects {
    private static final int RANDOM_ACCESS_READ_WRITE = 2;

    private FileEffects() {}

    /** The mode is a set of open options, or RandomAccessFile's bits. */
    static List<Effect> opening(Object file, Object mode) {
        if (!(mode instanceof Set<?>)) {
            return ((Integer) mode & RANDOM_ACCESS_READ_WRITE) == 0 ? List.of() : writing(file, Kind.UPDATE);
        }
        Set<?> options = (Set<?>) mode;
        List<Effect> effects = new ArrayList<>();
        if (options.contains(WRITE) || options.contains(APPEND)) {
            Kind kind = options.contains(TRUNCATE_EXISTING) ? Kind.OVERWRITE : Kind.UPDATE;
            effects.addAll(
                    options.contains(CREATE_NEW)
                            ? creating(file)
                            : writing(file, options.contains(APPEND) ? Kind.APPEND : kind));
        }
        if (options.contains(DELETE_ON_CLOSE)) {
            effects.addAll(deleting(file));
        }
        return effects;
    }

    static List<Effect> writing(Object file, Kind kind) {
        Path path = Locations.parse(file);
        if (Locations.isNullDevice(path)) {
            return List.of();
        }
        Path content = Locations.content(path);
        return List.of(
                Locations.exists(content)
                        ? Effect.onFile(kind, kind == Kind.APPEND ? "appending to" : "writing", content)
                        : Effect.onFile(Kind.CREATE, "creating", content));
    }

    static List<Effect> creating(Object file) {
        Path entry = entry(file);
        return Locations.exists(entry) ? List.of() : List.of(Effect.onFile(Kind.CREATE, "creating", entry));
    }

    /** Of the target of a copy or a move. */
    static Effect replacing(Object file) {
        Path entry = entry(file);
        return Locations.exists(entry)
                ? Effect.onFile(Kind.OVERWRITE, "writing", entry)
                : Effect.onFile(Kind.CREATE, "creating", entry);
    }

    static List<Effect> deleting(Object file) {
        Path entry = entry(file);
        return Locations.exists(entry) ? List.of(Effect.onFile(Kind.DELETE, "deleting", entry)) : List.of();
    }

    static List<Effect> settingAttributes(Object file) {
        Path content = Locations.content(Locations.parse(file));
        return Locations.exists(content)
                ? List.of(Effect.onFile(Kind.SET_ATTRIBUTES, "changing the attributes of", content))
                : List.of();
    }

    static List<Effect> renaming(Object source, Object target, OwnFiles own) {
        return naming("renaming", entry(source), target, own);
    }

    static List<Effect> linking(Object link, Object file, OwnFiles own) {
        return naming("linking to", Locations.content(Locations.parse(file)), link, own);
    }

    /** A file of the user's stays the user's under a new name, so that name does not count as created. */
    private static List<Effect> naming(String verb, Path file, Object name, OwnFiles own) {
        if (name == null || !Locations.exists(file)) {
            return List.of();
        } else if (own.has(file)) {
            return List.of(replacing(name));
        }
        Path entry = entry(name);
        String target = file + "\0" + (Locations.exists(entry) ? entry : Effect.steady(entry.toString()));
        return List.of(new Effect(Kind.RENAME, verb + " " + file, file, List.of(target)));
    }

    private static Path entry(Object file) {
        return Locations.entry(Locations.parse(file));
    }
}
