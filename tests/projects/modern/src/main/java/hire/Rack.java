package hire;

import java.util.HashSet;
import java.util.Set;

/** Its faults loop, leave state behind, or hide behind the state of earlier runs. */
public class Rack {
    private static final Set<String> KNOWN = new HashSet<>();
    private static int open;

    public int slots(int length) {
        int slots = 0;
        while (length != 0) {
            length -= 2;
            slots++;
        }
        return slots;
    }

    public int visit(int riders) {
        open++;
        int inside = open * riders; //! surviving-fault: `*` could be `/`
        open--;
        return inside;
    }

    public static int open() {
        return open;
    }

    public boolean register(String name) {
        KNOWN.add(name);
        return KNOWN.contains(name); //! surviving-fault: could always return `true`
    }

    public int lock(int turns) {
        return turns * 3;
    }
}
