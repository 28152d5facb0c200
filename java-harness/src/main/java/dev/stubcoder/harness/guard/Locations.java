package dev.stubcoder.harness.guard;

import java.io.File;
import java.io.IOException;
import java.net.InetAddress;
import java.net.NetworkInterface;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.InvalidPathException;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Locale;

/**
 * Where a path or an address really leads. It stays clear of the static methods of Files and Paths, which tests
 * like to mock.
 */
final class Locations {
    private static final FileSystem FILES = FileSystems.getDefault();
    private static final int MAX_LINKS = 40;

    private Locations() {}

    /** Reads the path that a hooked method was given, as a Path, a File or a string. */
    static Path parse(Object path) {
        if (path instanceof Path) {
            return (Path) path;
        }
        try {
            return FILES.getPath(path.toString());
        } catch (InvalidPathException e) {
            // java.io accepts names that java.nio refuses. The folder that they lie in is what matters.
            return FILES.getPath(path.toString().replaceAll("[^ -~]|[<>\"|?*]|(?<!^\\w):| +$", "_"));
        }
    }

    /** The file whose content a write to this path changes. It need not exist. */
    static Path content(Path path) {
        return content(path.toAbsolutePath(), MAX_LINKS);
    }

    /** The directory entry that deleting or renaming this path changes: a link itself, not its target. */
    static Path entry(Path path) {
        return entry(path.toAbsolutePath(), MAX_LINKS);
    }

    private static Path content(Path path, int linksLeft) {
        try {
            return path.toRealPath();
        } catch (IOException missing) {
            Path entry = entry(path, linksLeft);
            try {
                Path target = entry.resolveSibling(FILES.provider().readSymbolicLink(entry));
                return linksLeft == 0 ? entry : content(target, linksLeft - 1);
            } catch (IOException | UnsupportedOperationException notALink) {
                return entry;
            }
        }
    }

    private static Path entry(Path path, int linksLeft) {
        Path parent = path.getParent();
        return parent == null
                ? path
                : content(parent, linksLeft).resolve(path.getFileName()).normalize();
    }

    /** Those of a link itself. Null if nothing is there. */
    static BasicFileAttributes attributes(Path path) {
        try {
            return FILES.provider().readAttributes(path, BasicFileAttributes.class, LinkOption.NOFOLLOW_LINKS);
        } catch (IOException missing) {
            return null;
        }
    }

    static boolean exists(Path path) {
        return attributes(path) != null;
    }

    static boolean isNullDevice(Path path) {
        String name = path.toString();
        return File.separatorChar == '/' ? name.equals("/dev/null") : name.equalsIgnoreCase("NUL");
    }

    /** Traffic to any address of this machine travels over loopback. */
    static boolean isThisMachine(InetAddress address) {
        try {
            return address.isLoopbackAddress()
                    || address.isAnyLocalAddress()
                    || NetworkInterface.getByInetAddress(address) != null;
        } catch (IOException e) {
            return false;
        }
    }

    static boolean isThisMachine(String host) {
        String name = host.toLowerCase(Locale.ROOT);
        return name.equals("localhost") || name.equals(OwnName.VALUE);
    }

    /** Found on first use, because finding it can take seconds. */
    private static final class OwnName {
        static final String VALUE = find();

        private static String find() {
            try {
                return InetAddress.getLocalHost().getHostName().toLowerCase(Locale.ROOT);
            } catch (IOException | RuntimeException e) {
                return "localhost";
            }
        }
    }
}
