package shop;

import java.io.IOException;
import java.util.Objects;
import java.util.function.Consumer;

/** Needs objects that refuse to be built from any values, or at all. */
public class FussyObjects {
    public interface Barn {
        Lane lane();

        Crate crate();

        Tool<?> tool();

        void inspect(Consumer<Permit> inspector);
    }

    public interface Tool<T> {
        void check() throws IOException;
    }

    public static class Ladder<T extends Number> implements Tool<T> {
        @Override
        public void check() throws IOException {
            throw new IOException("A rung is missing");
        }
    }

    public static class Permit {
        public Permit() {
            throw new UnsupportedOperationException("Only the council issues these");
        }

        public int years() {
            return 0;
        }
    }

    public static final class Gate {
        private final int width;

        public Gate(String name) {
            this(name, -1);
        }

        public Gate(String name, int width) {
            this.width = width;
        }
    }

    public static final class Lane {
        private final Gate gate;

        public Lane(Gate gate) {
            if (gate.width < 0) {
                throw new IllegalArgumentException("The gate's width is unknown");
            }
            this.gate = gate;
        }
    }

    public static final class Crate {
        private final String sort;

        private Crate(Builder builder) {
            sort = Objects.requireNonNull(builder.sort, "sort");
        }

        public static final class Builder {
            private String sort;

            public Builder sort(String sort) {
                this.sort = sort;
                return this;
            }

            public Crate build() {
                return new Crate(this);
            }
        }
    }

    private final Barn barn;

    public FussyObjects(Barn barn) {
        this.barn = barn;
    }

    public boolean hasLane() {
        return barn.lane().gate != null;
    }

    public boolean hasCrate() {
        return barn.crate() != null;
    }

    public boolean hasTool() {
        Tool<?> tool = barn.tool();
        Objects.requireNonNull(tool, Ladder.class.getName());
        try {
            tool.check();
            return true;
        } catch (IOException broken) {
            return false;
        }
    }

    public int permittedYears() {
        int[] years = {0};
        barn.inspect(permit -> years[0] = permit.years());
        return years[0];
    }
}
