package ledger;

import java.util.List;

public interface Ledger {
    int LIMIT = 500;

    long balance(String account);

    boolean isFrozen(String account);

    List<String> owners(String account);

    String format(String pattern, Object... values);

    String post(String entry, Object... values);

    String post(String entry, Runnable check);
}
