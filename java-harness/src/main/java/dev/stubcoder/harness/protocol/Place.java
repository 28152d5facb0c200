package dev.stubcoder.harness.protocol;

/** A line of the project's code. */
public final class Place extends Data {
    /** The source file's path below its root, as its package gives it. */
    public final String file;

    public final int line;

    public Place(String file, int line) {
        this.file = file;
        this.line = line;
    }

    /** The path of a class's source. The file's name may be null, as in a class without debug information. */
    public static String fileOf(String className, String fileName) {
        String path = className.replace('.', '/');
        return fileName == null
                ? path.split("\\$")[0] + ".java"
                : path.substring(0, path.lastIndexOf('/') + 1) + fileName;
    }
}
