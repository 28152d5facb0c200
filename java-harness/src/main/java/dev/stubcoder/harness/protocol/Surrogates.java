package dev.stubcoder.harness.protocol;

/** Carries lone surrogates, which UTF-8 cannot hold, as the last 2,048 code points. Both ways lose nothing. */
public final class Surrogates {
    private static final int BLOCK = 0x10F800;

    private Surrogates() {}

    public static String moved(String text) {
        if (isPlain(text)) {
            return text;
        }
        StringBuilder moved = new StringBuilder();
        text.codePoints().forEach(point -> {
            if (point >= BLOCK || point <= Character.MAX_VALUE && Character.isSurrogate((char) point)) {
                for (char unit : Character.toChars(point)) {
                    moved.appendCodePoint(BLOCK + unit - Character.MIN_SURROGATE);
                }
            } else {
                moved.appendCodePoint(point);
            }
        });
        return moved.toString();
    }

    public static String restored(String text) {
        if (isPlain(text)) {
            return text;
        }
        StringBuilder restored = new StringBuilder();
        text.codePoints()
                .forEach(point ->
                        restored.appendCodePoint(point >= BLOCK ? point - BLOCK + Character.MIN_SURROGATE : point));
        return restored.toString();
    }

    private static boolean isPlain(String text) {
        for (int i = 0; i < text.length(); i++) {
            if (Character.isSurrogate(text.charAt(i))) {
                return false;
            }
        }
        return true;
    }
}
