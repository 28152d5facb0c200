package dev.stubcoder.harness.guard;

import java.io.FileOutputStream;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.channels.Channel;
import java.util.IdentityHashMap;
import java.util.Map;

/** The user's files that are open for writing. No hook sees what is written to them. */
final class OpenStores {
    private final ThreadLocal<String> opening = new ThreadLocal<>();
    private final Map<Object, String> phrases = new IdentityHashMap<>();

    /** This thread is about to open one, or with null, none. */
    void noteOpening(String phrase) {
        opening.set(phrase);
    }

    /** A stream, a RandomAccessFile or a channel, of any file. */
    void noteHandle(Object handle) {
        String phrase = opening.get();
        if (phrase != null) {
            opening.remove();
            synchronized (phrases) {
                phrases.put(handle, phrase);
            }
        }
    }

    /** What was done to one that is still open, or null. */
    String any() {
        synchronized (phrases) {
            phrases.keySet().removeIf(handle -> !isOpen(handle));
            return phrases.values().stream().sorted().findFirst().orElse(null);
        }
    }

    private static boolean isOpen(Object handle) {
        try {
            if (handle instanceof FileOutputStream) {
                return ((FileOutputStream) handle).getFD().valid();
            }
            return handle instanceof RandomAccessFile
                    ? ((RandomAccessFile) handle).getFD().valid()
                    : ((Channel) handle).isOpen();
        } catch (IOException withoutDescriptor) {
            return false;
        }
    }
}
