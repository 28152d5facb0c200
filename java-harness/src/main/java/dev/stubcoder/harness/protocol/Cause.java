package dev.stubcoder.harness.protocol;

import java.util.List;

/** What went wrong, where it is something that a stub could put right. */
@Union
public abstract class Cause extends Data {
    private Cause() {}

    @Tuple("wanted")
    public static final class Cast extends Cause {
        public final JavaType wanted;

        public Cast(JavaType wanted) {
            this.wanted = wanted;
        }
    }

    public static final class IndexOutOfBounds extends Cause {
        public final int index;
        public final int length;

        public IndexOutOfBounds(int index, int length) {
            this.index = index;
            this.length = length;
        }
    }

    public static final class Null extends Cause {
        public final Integer origin;

        public Null(Integer origin) {
            this.origin = origin;
        }
    }

    @Tuple("name")
    public static final class UnsetField extends Cause {
        public final String name;

        public UnsetField(String name) {
            this.name = name;
        }
    }

    @Tuple("type")
    public static final class Unmockable extends Cause {
        public final JavaType type;

        public Unmockable(JavaType type) {
            this.type = type;
        }
    }

    public static final class Refused extends Cause {
        public final int var;
        public final List<String> names;

        public Refused(int var, List<String> names) {
            this.var = var;
            this.names = names;
        }
    }

    public static final class CallCount extends Cause {
        public final int wanted;
        public final int made;

        public CallCount(int wanted, int made) {
            this.wanted = wanted;
            this.made = made;
        }
    }

    public static final class NothingCaptured extends Cause {}

    @Tuple("keys")
    public static final class MissingKeys extends Cause {
        public final List<String> keys;

        public MissingKeys(List<String> keys) {
            this.keys = keys;
        }
    }

    public static final class MalformedJson extends Cause {}

    public static final class UnfinishedStubbing extends Cause {}

    @Tuple("wanted")
    public static final class MissingBean extends Cause {
        public final JavaType wanted;

        public MissingBean(JavaType wanted) {
            this.wanted = wanted;
        }
    }
}
